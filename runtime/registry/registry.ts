import type { Properties } from '../filter/matcher.js';
import { copyOf } from '../model/allocation.js';
import type { ServiceEvent } from '../model/types.js';
import { loadedAliases } from './aliases.js';
import { Drains, type DrainHost } from './drains.js';
import { byAge, Service, type Provider } from './service.js';
import { Shelf } from './shelf.js';
import { Concerned, type Observer, type Query, type Tracker } from './tracker.js';

export interface RegistryHost extends DrainHost {
  /** Runs a listener. What it throws or rejects with is reported, and goes no further. */
  guard(listener: () => unknown): void;
}

/** Every method that changes it must run inside `Scheduler.run`. */
export class Registry {
  readonly drains: Drains;
  private readonly shelves = new Map<string, Shelf>();
  private readonly announcements: (() => void)[] = [];
  private lastId = 0;
  private changes = 0;
  private knownAliases = loadedAliases.version;

  constructor(
    private readonly host: RegistryHost,
    drainTimeout: number,
  ) {
    this.drains = new Drains(host, drainTimeout);
  }

  /** The list of just this specification. Services share it, since freezing an array is slow. */
  only(specification: string): readonly string[] {
    return (this.shelf(specification).alone ??= Object.freeze([specification]));
  }

  /** `specifications` must be frozen. */
  create(specifications: readonly string[], provider?: Provider, object?: unknown): Service {
    const id = ++this.lastId;
    if (provider) provider.party.lastService = id;
    return new Service(this.drains, id, specifications, provider, object);
  }

  /** Publishes a service, or replaces its properties. It keeps the object that it is given. */
  publish(service: Service, fresh: Record<string, unknown>): void {
    const properties = service.complete(fresh);
    if (service.isPublished && areSame(properties, service.properties)) return;
    this.change(service, properties);
  }

  withdraw(service: Service): void {
    if (!service.isPublished) return;
    this.change(service, undefined);
    this.drains.start(service);
  }

  /** Every published service, oldest first. */
  all(): Service[] {
    const services = [...this.shelves.values()].flatMap(({ services }) => [...services]);
    return [...new Set(services)].sort(byAge);
  }

  /** All that track anything. */
  observers(): Observer[] {
    const trackers = [...this.shelves.values()].flatMap((shelf) => shelf.trackers);
    return trackers.flatMap(({ observers }) => [...observers]);
  }

  find(specification: string, filter?: string): Service[] {
    this.learnAliases();
    return (this.shelves.get(specification) ?? new Shelf()).find(filter);
  }

  track(query: Query, observer: Observer): Tracker {
    this.learnAliases();
    const tracker = this.shelf(query.specification).trackerOf(query);
    tracker.observers.add(observer);
    tracker.tellsEveryArrival ||= !query.needsOnlyOne;
    return tracker;
  }

  untrack(tracker: Tracker, observer: Observer): void {
    if (tracker.observers.delete(observer) && !tracker.observers.size && tracker.query)
      this.shelf(tracker.query.specification).discard(tracker);
  }

  listen(query: Query, listener: (event: ServiceEvent) => unknown): () => void {
    const observer: Observer = {
      changed: (type, { reference }) => {
        this.announcements.push(() => {
          if (tracker.observers.has(observer)) this.host.guard(() => listener({ type, reference }));
        });
      },
    };
    const tracker = this.track(query, observer);
    return () => this.untrack(tracker, observer);
  }

  /** Code that was loaded after a service was published may know it by another name. */
  private learnAliases(): void {
    if (this.knownAliases === loadedAliases.version) return;
    this.knownAliases = loadedAliases.version;
    this.host.within(() => {
      for (const service of this.all()) {
        if (service.isPublished) this.publish(service, copyOf(service.properties));
      }
    });
  }

  private change(service: Service, properties: Properties | undefined): void {
    const concerned = new Concerned(++this.changes);
    if (service.isPublished) this.prepare(service, concerned);
    service.isPublished = properties !== undefined;
    if (properties) {
      service.setProperties(properties);
      this.prepare(service, concerned);
    }
    for (const tracker of concerned.trackers) tracker.review(service);
    // One queue, so that listeners hear in order even when one of them changes the registry.
    for (let announce; (announce = this.announcements.shift());) announce();
  }

  private prepare(service: Service, concerned: Concerned): void {
    // By index, since the engine is slow to iterate over a frozen array.
    const names = service.properties.objectClass as string[];
    for (let index = 0; index < names.length; index++)
      this.shelf(names[index]!).prepare(service, concerned);
  }

  private shelf(specification: string): Shelf {
    let shelf = this.shelves.get(specification);
    if (!shelf) this.shelves.set(specification, (shelf = new Shelf()));
    return shelf;
  }
}

function areSame(a: Properties, b: Properties): boolean {
  const isSame = (x: unknown, y: unknown): boolean =>
    Array.isArray(x) && Array.isArray(y)
      ? x.length === y.length && x.every((item, index) => Object.is(item, y[index]))
      : Object.is(x, y);
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => key in b && isSame(a[key], b[key]))
  );
}
