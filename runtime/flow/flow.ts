/**
 * Flows keep a call's services fixed. A synchronous flow is only a number, its epoch, which each
 * dependency notes when it is read. A `Flow` object is made once the flow suspends or something
 * changes under it; the dependencies that noted its epoch then hand their pins over.
 */
import { singleton } from './singleton.js';

/** A dependency's value at one moment. Its services drain until no flow holds it. */
export interface Pin {
  readonly source: object;
  readonly value: unknown;
  readonly isOutdated: boolean;
  /** Its drain has timed out, so the next read resolves afresh. */
  readonly isVoid?: boolean;
  /** The pin for a callback's flow, unless inheritance has ended. */
  inherit?(): Pin | undefined;
  hold(): void;
  release(): void;
}

const context = singleton('context', {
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

/** Pins are a list that begins in the flow itself, because most flows have one or few. */
interface Link {
  latest: Pin | undefined;
  /** False once the flow no longer holds up this pin's drain. */
  isHeld: boolean;
  earlier: Link | undefined;
}

export class Flow implements Link {
  // Declared only: real fields have an initialiser of their own, which slows an async call by 5%.
  declare latest: Pin | undefined;
  declare isHeld: boolean;
  declare earlier: Link | undefined;
  declare private calls: number;
  // Few flows need the rest, and each field costs every async call.
  /** This flow's own copies of injected arrays. */
  declare copies?: Map<object, unknown[]>;
  /** The calls of `hold()` that are not yet released. */
  declare holds?: number;
  /** Its calls that are holding up a drain. */
  declare works?: { giveWay(): void }[];
  declare private index?: Map<object, Pin>;

  constructor() {
    this.latest = this.earlier = undefined;
    this.isHeld = false;
    this.calls = 0;
  }

  join(): void {
    this.calls++;
  }

  leave(): void {
    if (--this.calls === 0) this.dropPins();
  }

  find(source: object): Pin | undefined {
    const { latest } = this;
    return latest === undefined || latest.source === source ? latest : this.findEarlier(source);
  }

  pin(pin: Pin): void {
    const { latest, isHeld, earlier } = this;
    pin.hold();
    if (latest !== undefined) {
      this.earlier = { latest, isHeld, earlier };
      this.index?.set(latest.source, latest);
    }
    this.latest = pin;
    this.isHeld = true;
  }

  /** Keeps the values, but no longer holds up a drain: this flow is waiting for that drain. */
  releaseOutdated(): void {
    if (this.latest?.isOutdated) release(this);
    for (let link = this.earlier; link; link = link.earlier)
      if (link.latest!.isOutdated) release(link);
    for (const work of this.works?.splice(0) ?? []) work.giveWay();
  }

  dropPins(): void {
    const { latest, isHeld, earlier } = this;
    this.latest = this.earlier = undefined;
    this.isHeld = false;
    if (this.copies !== undefined) this.copies = undefined;
    if (this.index !== undefined) this.index = undefined;
    if (isHeld === true) latest!.release();
    for (let link = earlier; link !== undefined; link = link.earlier) release(link);
  }

  private findEarlier(source: object): Pin | undefined {
    if (this.index) return this.index.get(source);
    let scanned = 0;
    for (let link = this.earlier; link !== undefined; link = link.earlier, scanned++)
      if (link.latest!.source === source) return link.latest;
    if (scanned > MOST_PINS_TO_SCAN) {
      this.index = new Map();
      for (let link = this.earlier; link; link = link.earlier)
        if (!this.index.has(link.latest!.source)) this.index.set(link.latest!.source, link.latest!);
    }
    return undefined;
  }
}

/** A flow that began as an epoch. */
class PromotedFlow extends Flow {
  constructor(private readonly epoch: number) {
    super();
  }

  override dropPins(): void {
    context.promoted.delete(this.epoch);
    super.dropPins();
  }
}

function release(link: Link): void {
  if (!link.isHeld) return;
  link.isHeld = false;
  link.latest!.release();
}

/** Opens a synchronous method. Returns whether it started the flow. */
export function enter(): boolean {
  // Read before the test, which makes a synchronous call a tenth faster.
  const { epoch } = context;
  if (context.isInFlow === true) return false;
  context.isInFlow = true;
  context.epoch = epoch + 1;
  return true;
}

export function leave(startedFlow: boolean): void {
  if (startedFlow !== true) return;
  context.isInFlow = false;
  // Tested before it is put in a variable, which makes a synchronous call a fifth faster.
  if (context.flow === null) return;
  const { flow } = context;
  switchTo(null);
  flow.leave();
}

/** The running flow as an object, which can be set aside and resumed. */
export function currentFlow(): Flow | null {
  if (context.isInFlow === true && context.flow === null) promote();
  return context.flow;
}

function promote(): void {
  const flow = new PromotedFlow(context.epoch);
  flow.join(); // For the method that started it.
  context.promoted.set(context.epoch, flow);
  switchTo(flow);
}

export function switchTo(flow: Flow | null): void {
  if (flow !== null) context.floor = context.epoch;
  else if (context.flow !== null) context.epoch++;
  context.flow = flow;
  context.isInFlow = flow !== null;
}

// These two are `switchTo` for async calls. Their usual paths are short enough to be inlined.

/** Returns the flow that it has interrupted. */
export function takeUp(flow: Flow): Flow | null {
  if (context.isInFlow === true) return interruptWith(flow);
  context.floor = context.epoch;
  context.flow = flow;
  context.isInFlow = true;
  return null;
}

export function setAside(interrupted: Flow | null): void {
  if (interrupted !== null) return switchTo(interrupted);
  context.epoch++;
  context.flow = null;
  context.isInFlow = false;
}

function interruptWith(flow: Flow): Flow | null {
  const interrupted = currentFlow();
  switchTo(flow);
  return interrupted;
}

/** Drops the current flow's pins, so that a loop that runs for ever sees new providers. */
export function refresh(): void {
  currentFlow()?.dropPins();
}
