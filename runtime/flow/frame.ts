import { AWAITED, SUBSCRIBED } from '../model/call-kinds.js';
import * as flows from './flow.js';
import type { Flow, Pin } from './flow.js';
import { Heir, type Origin } from './heir.js';
import { isThenable } from './is-thenable.js';
import * as promises from './promises.js';
import { awaitUsing, iterate, using } from './protocols.js';
import { serving } from './serving.js';
import type { Work } from './usage.js';

// The engine folds a local constant, but loads an import at every use.
const currentFlow = flows.currentFlow;
const takeUp = flows.takeUp;
const setAside = flows.setAside;
const context = flows.sharedContext;
const withoutRelay = promises.withoutRelay;

/**
 * A site is the number of an awaited or returned expression. A callback names the sites that it
 * reaches, and continues the flow while one of them is pending. A negative number is a site that
 * awaits a promise made earlier, so it counts from the start. 0 cuts a callback off from all sites.
 */
type Sites = number | readonly number[] | undefined;

const abandoned = new FinalizationRegistry<{ flow: Flow; work: Work | undefined }>(
  ({ flow, work }) => (flow.leave(), work?.end()),
);

/**
 * One call of a function that can outlive its turn. Woven code suspends the frame just before the
 * engine suspends the function, and resumes it just after.
 */
class Frame implements Origin {
  // Declared only, as in `Flow`.
  /** Null for a delegate that was called outside any flow. */
  declare private readonly flow: Flow | null;
  declare private readonly origin: Frame | undefined;
  declare private readonly originSites: Sites;
  declare private isRunning: boolean;
  /** The flow that it has interrupted, while it is running. */
  declare private outer: Flow | null;
  declare private site: number;
  /** The last site that was opened, or -1 once the function has ended. */
  declare private lastSite: number;
  /** The sites of the returned promises that are pending. */
  declare private returned: number[] | undefined;
  declare private work: Work | undefined;

  constructor(flow: Flow | null, origin?: Frame, originSites?: Sites) {
    this.flow = flow;
    this.origin = origin;
    this.originSites = originSites;
    this.isRunning = true;
    this.outer = null;
    this.site = this.lastSite = 0;
    this.returned = this.work = undefined;
    if (flow === null) return;
    flow.join();
    this.outer = takeUp(flow);
  }

  /** For a method of a specification, which holds its own component's drain while it runs. */
  serve(object: object, method: string): this {
    this.work = serving(object, method, this.flow);
    return this;
  }

  at(site: number): this {
    this.site = this.lastSite = site;
    return this;
  }

  suspend<T>(value?: T): T | undefined {
    if (this.isRunning === true && this.flow !== null) {
      this.isRunning = false;
      setAside(this.outer);
      this.outer = null;
    }
    return value;
  }

  /** `suspend` for a value that is about to be awaited. */
  wait<T>(value: T): T | undefined {
    return this.suspend(withoutRelay(value));
  }

  resume<T>(value?: T): T | undefined {
    this.site = 0;
    return this.resumeInSite(value);
  }

  resumeInSite<T>(value?: T): T | undefined {
    if (this.isRunning === false) {
      this.isRunning = true;
      this.outer = takeUp(this.flow!);
    }
    return value;
  }

  end(): void {
    this.site = 0;
    this.lastSite = -1;
    this.suspend();
    this.leave();
  }

  /** For a generator, which may be dropped without ever being finished. */
  open(): this {
    if (this.flow) abandoned.register(this, { flow: this.flow, work: this.work }, this);
    return this;
  }

  close(): void {
    abandoned.unregister(this);
    this.end();
  }

  /**
   * Keeps the call pending until the promise that a synchronous function returns has settled. One of
   * the promises that the function was `given` is its caller's, and goes back untouched.
   */
  hold<T>(result: T, ...given: unknown[]): T {
    return given.includes(result) ? result : this.outlive(result, 0);
  }

  /** The same for an async function, which subscribes to it: for certain, if the return `isFinal`. */
  adopt<T>(result: T, isFinal?: boolean): T {
    return this.outlive(result, isFinal ? SUBSCRIBED | AWAITED : SUBSCRIBED);
  }

  iterate(iterable: unknown): unknown {
    return iterate(this, iterable);
  }

  awaitUsing(value: unknown): unknown {
    return awaitUsing(this, value);
  }

  using(value: unknown): unknown {
    return using(this, value, () => this.isRunning);
  }

  /** Opens a callback of a component that is written in this function. */
  begin(sites?: Sites): Frame {
    return new Frame(this.flowFor(sites) ?? new flows.Flow(), this, sites);
  }

  /** Opens a callback of a delegate, which shares a flow but never starts one. */
  join(sites?: Sites): Frame {
    const flow = this.flowFor(sites);
    return flow ? new Frame(flow, this, sites) : OUTSIDE_ANY_FLOW;
  }

  /** Makes `this.method.bind(this)` a callback like one that is written in its place. */
  bound<T>(method: (...args: unknown[]) => T, sites?: Sites): typeof method {
    const callback = (...args: unknown[]): T => {
      const frame = this.join(sites);
      try {
        return method(...args);
      } finally {
        frame.end();
      }
    };
    return Object.defineProperties(callback, Object.getOwnPropertyDescriptors(method));
  }

  /** The flow that a callback continues, if one of its sites is pending. */
  continued(sites: Sites): Flow | null | undefined {
    if (sites === 0) return undefined;
    const isOpen =
      typeof sites === 'number' ? this.isOpen(sites) : sites?.some((site) => this.isOpen(site));
    return isOpen ? this.flow : this.origin?.continued(this.originSites);
  }

  bequeath(source: object): Pin | undefined {
    const pin = this.isPending ? this.flow?.find(source) : undefined;
    return pin ? pin.inherit?.() : this.origin?.bequeath(source);
  }

  private flowFor(sites: Sites): Flow | null {
    const continued = this.continued(sites);
    if (continued) return continued;
    const caller = currentFlow();
    const origin = this.nearestPending();
    if (!origin || origin.flow === caller) return caller;
    return caller instanceof Heir && caller.origin === origin ? caller : new Heir(origin, caller);
  }

  private get isPending(): boolean {
    return !!this.flow && (this.lastSite >= 0 || !!this.returned?.length || !!this.flow.holds);
  }

  private nearestPending(): Frame | undefined {
    return this.isPending ? this : this.origin?.nearestPending();
  }

  private isOpen(site: number): boolean {
    if (site < 0) return (this.lastSite >= 0 && this.lastSite < -site) || this.isOpen(-site);
    return site === this.site || !!this.returned?.includes(site);
  }

  private outlive<T>(result: T, fate: number): T {
    const { flow, site } = this;
    if (!flow || !isThenable(result)) return result;
    const returned = (this.returned ??= []);
    const settled = () => {
      returned.splice(returned.indexOf(site), 1);
      this.leave();
    };
    const followed = promises.whenSettled(result, settled, fate);
    returned.push(site);
    flow.join();
    return followed;
  }

  private leave(): void {
    this.flow?.leave();
    if (this.work !== undefined && this.lastSite < 0 && !this.returned?.length) this.work.end();
  }
}

const OUTSIDE_ANY_FLOW = new Frame(null);

export type { Frame };

/** Opens a call in a flow that has been set aside. */
export const reopen = (flow: Flow | null): Frame => new Frame(flow);

/** Opens a function of a component. A callback woven in format 1 passes its frame and site. */
export function begin(origin?: Frame, site?: number): Frame {
  if (context.isInFlow === false && origin === undefined) return new Frame(new flows.Flow());
  return new Frame(origin?.continued(site) ?? currentFlow() ?? new flows.Flow(), origin, site);
}

/** Opens a function of a delegate, which shares a flow but never starts one. */
export function join(origin?: Frame, site?: number): Frame {
  const flow = origin?.continued(site) ?? currentFlow();
  return flow ? new Frame(flow, origin, site) : OUTSIDE_ANY_FLOW;
}
