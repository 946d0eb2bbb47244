import { EqualityIndex } from '../filter/equality-index.js';
import { matches } from '../filter/matcher.js';
import { parseFilterTree } from '../filter/parser.js';
import { byAge, type Service } from './service.js';
import { Tracker, type Concerned, type Query } from './tracker.js';

/**
 * The services of one specification. It is itself the tracker of the query without conditions,
 * which for most specifications is the only one, and keeps the trackers of the others.
 */
export class Shelf extends Tracker {
  /** The list of just this specification. */
  alone: readonly string[] | undefined;
  private others: Map<unknown, Tracker> | undefined;
  private index: EqualityIndex<Service, Tracker> | undefined;

  get trackers(): Tracker[] {
    return [this, ...(this.others?.values() ?? [])];
  }

  find(filter: string | undefined): Service[] {
    if (!filter) return [...this.services];
    const tree = parseFilterTree(filter);
    return [...this.indexed.providersFor(tree)].filter(({ properties }) =>
      matches(tree, properties),
    );
  }

  trackerOf(query: Query): Tracker {
    const key = keyOf(query);
    let tracker = key ? this.others?.get(key) : this;
    if (!tracker) {
      (this.others ??= new Map()).set(key, (tracker = new Tracker(query)));
      this.indexed.setQuery(tracker, true);
      const candidates = [...this.indexed.providersFor(tracker.tree)];
      for (const service of candidates.sort(byAge)) tracker.review(service);
    }
    return tracker;
  }

  /** For another tracker that has lost its last observer. */
  discard(tracker: Tracker): void {
    this.others!.delete(keyOf(tracker.query!));
    this.indexed.setQuery(tracker, false);
  }

  /** Notes who must review a service with its present properties. It leaves the index until then. */
  prepare(service: Service, concerned: Concerned): void {
    concerned.add(this);
    this.index?.setProvider(service, false);
    this.index?.collectQueries(service, concerned);
  }

  override review(service: Service): void {
    this.index?.setProvider(service, service.isPublished);
    super.review(service);
  }

  private get indexed(): EqualityIndex<Service, Tracker> {
    return (this.index ??= new EqualityIndex(this.services));
  }
}

/** Equal for the queries that can share a tracker, and empty for the one without conditions. */
const keyOf = ({ filter, update, accept }: Query): unknown =>
  accept ?? (update ? `${update}${filter}` : filter);
