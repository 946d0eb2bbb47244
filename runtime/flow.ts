/**
 * Flows keep a call's services fixed. A synchronous flow is only a number, its epoch, which each
 * dependency notes when it is read. A `Flow` object is made once the flow suspends or something
 * changes under it; the dependencies that noted its epoch then hand their pins over.
 */
import { shared } from './shared.js';

/** A dependency's value at one moment. Its services drain until no flow holds it. */
export interface Pin {
  readonly source: object;
  readonly value: unknown;
  readonly isOutdated: boolean;
  hold(): void;
  release(): void;
}

const context = shared('context', {
  isInFlow: false,
  /** The running synchronous flow. Outside any flow it is a number that no live flow has. */
  epoch: 1,
  /** No later epoch belongs to a `Flow` object. While `flow` is set, this equals `epoch`. */
  floor: 0,
  flow: null as Flow | null,
  /** The live flows that began as an epoch. */
  promoted: new Map<number, Flow>(),
});

/** Copy it into a local constant: the engine folds those, but loads an export at every use. */
export const sharedContext = context;

const MOST_PINS_TO_SCAN = 16;

export class Flow {
  /** This flow's own copies of injected arrays. */
  copies: Map<object, unknown[]> | undefined;
  private calls = 0;
  private pins: Pin[] | undefined;
  private index: Map<object, Pin> | undefined;
  private released: Set<Pin> | undefined;

  constructor(private readonly epoch = 0) {}

  join(): void {
    this.calls++;
  }

  leave(): void {
    if (--this.calls === 0) this.dropPins();
  }

  find(source: object): Pin | undefined {
    const { pins, index } = this;
    if (index) return index.get(source);
    if (pins) for (let i = 0; i < pins.length; i++) if (pins[i]!.source === source) return pins[i];
    return undefined;
  }

  pin(pin: Pin): void {
    pin.hold();
    if (!this.pins) this.pins = [pin];
    else if (this.pins.push(pin) > MOST_PINS_TO_SCAN) {
      (this.index ??= new Map(this.pins.map((each) => [each.source, each]))).set(pin.source, pin);
    }
  }

  /** Keeps the values, but no longer holds up a drain: this flow is waiting for that drain. */
  releaseOutdated(): void {
    for (const pin of this.pins ?? []) {
      if (!pin.isOutdated || this.released?.has(pin) || !this.pins) continue;
      (this.released ??= new Set()).add(pin);
      pin.release();
    }
  }

  dropPins(): void {
    const { pins, released } = this;
    if (this.epoch) context.promoted.delete(this.epoch);
    this.pins = this.index = this.released = this.copies = undefined;
    if (pins)
      for (let i = 0; i < pins.length; i++) if (!released?.has(pins[i]!)) pins[i]!.release();
  }
}

/** Opens a synchronous method. Returns whether it started the flow. */
export function enter(): boolean {
  if (context.isInFlow === true) return false;
  context.isInFlow = true;
  context.epoch++;
  return true;
}

export function leave(startedFlow: boolean): void {
  if (startedFlow !== true) return;
  const { flow } = context;
  context.isInFlow = false;
  if (flow === null) return;
  switchTo(null);
  flow.leave();
}

/** The running flow as an object, which can be set aside and resumed. */
export function currentFlow(): Flow | null {
  if (context.isInFlow && context.flow === null) {
    const flow = new Flow(context.epoch);
    flow.join(); // For the method that started it.
    context.promoted.set(context.epoch, flow);
    switchTo(flow);
  }
  return context.flow;
}

export function switchTo(flow: Flow | null): void {
  if (flow !== null) context.floor = context.epoch;
  else if (context.flow !== null) context.epoch++;
  context.flow = flow;
  context.isInFlow = flow !== null;
}

/** Drops the current flow's pins, so that a loop that runs for ever sees new providers. */
export function refresh(): void {
  currentFlow()?.dropPins();
}
