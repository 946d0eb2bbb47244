import { getProperty, parseFilter, type Filter } from '../../filter/matcher.js';
import type { Host } from '../../instance/host.js';
import { INTERCEPTOR, type DependencyInfo, type Interceptor } from '../../model/interceptor.js';
import type { ServiceEvent } from '../../model/types.js';
import { byRanking, type Service } from '../../registry/service.js';
import type { Observer } from '../../registry/tracker.js';
import { Interception, ownerOf, wrapsAlike } from './interception.js';
import { Selection, type Selecting } from './selection.js';

/** An observer that interceptors can target. */
export interface Interceptable extends Observer, Selecting {
  readonly filter: string;
  readonly isOpen: boolean;
  selection: Selection | undefined;
  follow(interception: Interception | undefined): void;
}

/** How often in a row an interceptor's arrival may cause its own departure. */
const MOST_REBOUNDS = 3;

/** The interceptors that are published in one container. */
export class Interceptors {
  /** Highest ranking first. */
  private targets: { service: Service; filter: Filter | undefined }[] = [];
  private readonly filters = new WeakMap<object, Filter | undefined | false>();
  /** Those that have arrived during the change under way. */
  private readonly arrivals = new Set<Service>();
  private readonly rebounds = new WeakMap<object, number>();

  constructor(private readonly host: Host) {}

  /** Undefined for a dependency that none targets. An instance never intercepts itself. */
  of(dependency: Interceptable): Interception | undefined {
    if (!this.targets.length) return undefined;
    const previous = dependency.interception;
    const info = previous?.info ?? infoOf(dependency);
    const { specification, id, instance, factory } = info;
    const keys = { specification, id, 'instance.name': instance, 'factory.name': factory };
    const links = this.targets.flatMap(({ service, filter }) => {
      const applies = ownerOf(service)?.name !== instance && (filter?.matches(keys) ?? true);
      const interceptor = applies && (service.objectFor() as Interceptor | undefined);
      return interceptor ? { service, interceptor } : [];
    });
    if (!links.length) return undefined;
    dependency.selection ??= new Selection(dependency);
    return new Interception(this.host, info, links, previous);
  }

  changed(event?: ServiceEvent): void {
    const before = this.services;
    this.read();
    for (const service of new Set([...before, ...this.services])) {
      if (service.id === event?.reference.id) this.endLoop(event.type, service);
      else if (before.includes(service)) continue;
      for (const dependency of this.host.registry.observers().filter(isInterceptable))
        this.review(dependency, service);
    }
  }

  /** `changed` has arrived or left, or has new properties. */
  private review(dependency: Interceptable, changed: Service): void {
    const previous = dependency.interception;
    // Asking may build an interceptor, and so run code that stops the consumer.
    const next = dependency.isOpen ? this.of(dependency) : undefined;
    if (!dependency.isOpen || !(previous?.includes(changed) || next?.includes(changed))) return;
    if (!wrapsAlike(previous, next)) dependency.callbacks?.bindAgain();
    dependency.follow(next);
  }

  private get services(): Service[] {
    return this.targets.map(({ service }) => service);
  }

  private read(): void {
    const all = this.host.registry.find(INTERCEPTOR).sort(byRanking);
    this.targets = all.flatMap((service) => {
      // A successor waits for the one that it replaces, or for a moment both would wrap.
      const owner = ownerOf(service);
      const precedes = (other: Service) =>
        other.id < service.id && ownerOf(other) !== owner && ownerOf(other)?.name === owner?.name;
      const filter = !all.some(precedes) && this.targetOf(service);
      return filter === false ? [] : { service, filter };
    });
  }

  /** One that hides a service which it needs, however indirectly, would come and go for ever. */
  private endLoop(type: string, service: Service): void {
    const { arrivals, rebounds } = this;
    const owner = ownerOf(service);
    if (!owner) return;
    if (type === 'registered') {
      arrivals.add(service);
      void this.host.waits.until(() => (arrivals.delete(service), true));
    } else if (type === 'unregistering') {
      const count = arrivals.has(service) && owner.isWanted ? (rebounds.get(owner) ?? 0) + 1 : 0;
      rebounds.set(owner, count);
      if (count > MOST_REBOUNDS)
        owner.fail(new Error('This interceptor hides a service that it needs. Narrow its target.'));
    }
  }

  /** A malformed target is reported once, and is false. */
  private targetOf({ properties, provider }: Service): Filter | undefined | false {
    const { filters } = this;
    if (filters.has(properties)) return filters.get(properties);
    const target = getProperty(properties, 'target') as string | undefined;
    try {
      filters.set(properties, target == null ? undefined : parseFilter(String(target)));
    } catch (error) {
      filters.set(properties, false);
      this.host.report(error, provider?.party.owner.name);
    }
    return filters.get(properties);
  }
}

const isInterceptable = (observer: Observer): observer is Interceptable =>
  'interception' in observer;

function infoOf(dependency: Interceptable): DependencyInfo {
  const { id, specification, optional, aggregate, policy, comparator } = dependency.entry;
  const { name: instance, entry } = dependency.instance;
  const names = { id, specification, instance, factory: entry.name };
  return {
    ...names,
    optional,
    aggregate,
    policy,
    comparator,
    get filter() {
      return dependency.filter || undefined;
    },
  };
}
