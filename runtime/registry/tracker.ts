import { matches } from '../filter/matcher.js';
import { parseFilterTree, type FilterNode } from '../filter/parser.js';
import { arrayOf } from '../model/allocation.js';
import type { ServiceEvent } from '../model/types.js';
import type { Service } from './service.js';

export type Change = ServiceEvent['type'];

export interface Observer {
  /** Runs no callback of a component: every observer hears of a change before any of those. */
  changed(change: Change, service: Service): void;
}

export interface Query {
  specification: string;
  /** Empty if there is none. */
  filter: string;
  /** Instances made by an update never see the services of those that they replace. */
  update?: number;
  /** A further condition. */
  accept?: (service: Service) => boolean;
  /** The observer keeps the service that it has, so it need not hear of a second one. */
  needsOnlyOne?: boolean;
}

/** The trackers that one change concerns, each once. A set would cost a tenth of a swap. */
export class Concerned {
  readonly trackers = arrayOf<Tracker>();

  constructor(private readonly change: number) {}

  add(tracker: Tracker): void {
    if (tracker.lastChange !== this.change) this.trackers.push(tracker);
    tracker.lastChange = this.change;
  }
}

/** The services that match one query, in the order in which they came to. */
export class Tracker {
  readonly services = new Set<Service>();
  readonly observers = new Set<Observer>();
  readonly tree: FilterNode | undefined;
  /** The number of the last change that concerned it. */
  lastChange = 0;
  /** Some observer has wanted more than one service. */
  tellsEveryArrival = false;
  private oldest: Service | undefined;

  /** Without a query it takes every service that it is shown. */
  constructor(readonly query?: Query) {
    this.tree = query?.filter ? parseFilterTree(query.filter) : undefined;
  }

  /** The service that has matched for longest. */
  get first(): Service | undefined {
    return (this.oldest ??= this.services.values().next().value);
  }

  /** Takes in a service that is new or has changed, or drops one. Then it tells the observers. */
  review(service: Service): void {
    const { services } = this;
    let change: Change = 'unregistering';
    if (this.accepts(service)) {
      change = services.has(service) ? 'modified' : 'registered';
      services.add(service);
      if (change === 'registered' && services.size > 1 && !this.tellsEveryArrival) return;
    } else if (services.delete(service)) this.oldest = undefined;
    else return;
    for (const observer of this.observers) observer.changed(change, service);
  }

  private accepts(service: Service): boolean {
    if (!this.query || !service.isPublished) return service.isPublished;
    const { update = 0, accept } = this.query;
    if (service.provider?.party.replacedInUpdate === update) return false;
    return (!this.tree || matches(this.tree, service.properties)) && (!accept || accept(service));
  }
}
