/** The work that is under way on a service object, which a drain waits for besides the flows. */
import { arrayOf } from '../model/allocation.js';
import type { Flow } from './flow.js';
import { sideTable } from './side-table.js';
import { singleton } from './singleton.js';

/** A service in a registry, as its object knows it. */
export interface Offer {
  readonly isPublished: boolean;
  hold(work: Work): void;
  release(work: Work): void;
}

/** One call, from its beginning until what it began has ended. */
export class Work {
  older: Work | undefined;
  newer: Work | undefined;
  /** It is a running method of the service's component. */
  isMethod = false;
  private held: Offer[] | undefined;

  constructor(
    /** Undefined once it has ended. */
    public usage: Usage | undefined,
    readonly call: string,
    /** The flow that waits for it. If that flow awaits the drain too, the drain goes first. */
    public flow: Flow | null,
  ) {}

  get label(): string {
    return `a call of "${this.call}"`;
  }

  holdUp(offer: Offer): void {
    (this.held ??= []).push(offer);
    offer.hold(this);
    if (this.flow) (this.flow.works ??= []).push(this);
  }

  /** Its flow is waiting for the drain. */
  giveWay(): void {
    if (this.flow) this.release();
  }

  end(): void {
    const { usage, older, newer } = this;
    if (usage === undefined) return;
    if (older !== undefined) older.newer = newer;
    if (newer !== undefined) newer.older = older;
    else usage.newest = older;
    this.usage = this.older = this.newer = undefined;
    this.flow = null;
    if (this.held !== undefined) this.release();
  }

  /** For a promise: whoever awaited it goes on first, and may make the next call without a gap. */
  endAfterReactions(): void {
    if (!this.held) return this.end();
    void Promise.resolve()
      .then()
      .then(() => this.end());
  }

  private release(): void {
    const { held } = this;
    this.held = undefined;
    if (held) for (const offer of held) offer.release(this);
  }
}

export class Usage {
  /** The end of a linked list, which costs a call less than a set would. */
  newest: Work | undefined;
  /** The services that have handed the object out, until their drains end. */
  readonly offers = arrayOf<Offer>();

  begin(call: string, flow: Flow | null): Work {
    const work = new Work(this, call, flow);
    const { newest, offers } = this;
    if (newest !== undefined) (work.older = newest).newer = work;
    this.newest = work;
    // While the object is still published, new work is that service's and delays no other.
    if (offers[0]?.isPublished !== true && !offers.some(({ isPublished }) => isPublished))
      for (const offer of offers) work.holdUp(offer);
    return work;
  }

  /** The service has been withdrawn. */
  drain(offer: Offer): void {
    for (let work = this.newest; work; work = work.older) work.holdUp(offer);
  }
}

export const usages = singleton('usages', sideTable<Usage>());

export function usageOf(object: object): Usage {
  let usage = usages.get(object);
  if (!usage) usages.set(object, (usage = new Usage()));
  return usage;
}
