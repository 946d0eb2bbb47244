import type { Flow } from '../../flow/flow.js';
import type { DependencyDescription } from '../../model/description.js';
import type { DependencyInfo } from '../../model/interceptor.js';
import type { Holder, Party } from '../../registry/party.js';
import { byRanking, type Service } from '../../registry/service.js';
import type { Change, Tracker } from '../../registry/tracker.js';
import type { Bindings, DependencyCallbacks } from './callbacks.js';
import { orderOf, type Order } from './comparator.js';
import { buildProvidersFirst } from './deep-chains.js';
import { Injection } from './injection.js';
import {
  interceptionOf,
  wrapsAlike,
  type Interceptable,
  type Interception,
} from './interceptors.js';
import { dependenciesOf } from './neighbours.js';

/** The binding side of a dependency: which providers it uses, by its policy. */
export class Dependency extends Injection implements Interceptable, Bindings, Holder {
  isSatisfied = false;
  readonly callbacks: DependencyCallbacks | undefined =
    this.entry.callbacks && new this.parts.callbacks!(this, this.entry.callbacks);
  /** A static dependency has lost a provider. */
  private isBroken = false;
  private tracker: Tracker | undefined;
  private scalar: Service | undefined;
  /** The providers of a static dependency, once the object is built. */
  private frozen: Set<Service> | undefined;
  /** What an instance on its way down goes on reading, so that its clean-up can use it. */
  private kept: Set<Service> | undefined;
  private customOrder: Order | undefined;
  private interception: Interception | undefined;

  get party(): Party {
    return this.instance.party;
  }

  get isOpen(): boolean {
    return !!this.tracker;
  }

  /** Starts to follow the registry, or moves to another filter. */
  track(filter: string): void {
    if (this.tracker && filter === this.filter) return;
    this.filter = filter;
    this.follow(this.tracker ? this.interception : this.findInterception());
  }

  interceptorChanged(changed: Service): void {
    const { tracker, interception: previous } = this;
    const next = tracker && this.findInterception();
    if (!this.tracker || !(previous?.includes(changed) || next?.includes(changed))) return;
    if (!wrapsAlike(previous, next)) this.callbacks?.bindAgain();
    this.follow(next);
  }

  close(): void {
    if (this.tracker) this.instance.host.registry.untrack(this.tracker, this);
    this.tracker = this.scalar = this.frozen = undefined;
    this.callbacks?.clear();
    this.outdate();
    this.wakeReaders();
  }

  freeze(): void {
    if (this.entry.policy === 'static') this.frozen ??= new Set(this.bound());
  }

  changed(change: Change, service: Service): void {
    const { scalar, entry } = this;
    if (change === 'registered' && scalar && !this.isSorted) return;
    const hasLeft = change === 'unregistering';
    if (change === 'modified') this.callbacks?.touch(service, true);
    if (this.frozen) {
      if (!hasLeft || !this.frozen.delete(service)) return;
      this.isBroken = true;
    }
    if (entry.aggregate) {
      if (change === 'modified' && !this.isSorted) return;
      this.rebound();
      if (hasLeft) this.letGo(service);
      else this.callbacks?.touch(service);
      return;
    }
    if (scalar === service || !scalar) this.scalar = this.choose();
    else if (!hasLeft && this.isSorted) this.scalar = this.best([service], scalar);
    if (this.scalar === scalar) return;
    this.rebound();
    if (scalar) this.letGo(scalar);
    if (this.scalar) this.callbacks?.touch(this.scalar);
  }

  isBound(service: Service): boolean {
    return this.entry.aggregate ? !!this.candidates?.has(service) : this.scalar === service;
  }

  bound(): readonly Service[] {
    if (!this.entry.aggregate) return this.scalar?.alone ?? [];
    const services = [...(this.candidates ?? [])];
    return this.isSorted ? services.sort(this.order) : services;
  }

  visible(): readonly Service[] {
    return this.kept ? [...this.kept] : this.bound();
  }

  objectOf(service: Service): unknown {
    const { instance, interception } = this;
    const { provider } = service;
    if (provider && instance.host.scheduler.isDeeplyNested && !provider.isBuilt)
      buildProvidersFirst(provider);
    const object = service.objectFor(provider && instance.party);
    return object && interception ? service.handOut(interception.wrap(service, object)) : object;
  }

  /** A callback sees the change itself, though the rest of the instance may be kept from it. */
  showCurrent(flow: Flow, isUnbind: boolean): void {
    if (this.entry.field && (this.kept || (isUnbind && !this.isSatisfied)))
      this.show(flow, this.bound());
  }

  /** The instance has dealt with every change so far. */
  settle(): void {
    if (!this.kept) return;
    this.kept = undefined;
    this.outdate();
  }

  describe(): DependencyDescription {
    const { entry, interception, instance } = this;
    const { id, specification, optional, aggregate, policy } = entry;
    const bound = this.bound().map((service) => service.id);
    const state = this.isBroken ? 'broken' : bound.length ? 'resolved' : 'unresolved';
    const filter = this.filter || undefined;
    const description = { id, specification, filter, optional, aggregate, policy, bound };
    if (!interception) return { ...description, state };
    const hidden = instance.host.registry.find(specification, filter).flatMap((service) => {
      const hider = !this.tracker!.services.has(service) && interception.hiderOf(service);
      return hider ? { service: service.id, interceptor: hider.id } : [];
    });
    return { ...description, state, hidden };
  }

  protected heir(): Injection | undefined {
    if (this.tracker) return undefined;
    const { id, specification, collection } = this.entry;
    let { party } = this.instance;
    while (party.successor) party = party.successor;
    return dependenciesOf<Dependency>(party).find(
      ({ entry, tracker }) =>
        tracker &&
        entry.id === id &&
        entry.specification === specification &&
        entry.collection === collection,
    );
  }

  protected inUse(services: readonly Service[]): readonly Service[] {
    return this.interception ? [...services, ...this.interception.wrappers] : services;
  }

  private get candidates(): Set<Service> | undefined {
    return this.frozen ?? this.tracker?.services;
  }

  private get isSorted(): boolean {
    return this.entry.policy === 'dynamic-priority' || !!this.interception?.isOrdering;
  }

  private get order(): Order {
    const { interception, entry, instance } = this;
    const own = entry.comparator
      ? (this.customOrder ??= orderOf(this.links.comparator, instance))
      : byRanking;
    if (!interception?.isOrdering) return own;
    const breaksTies = entry.policy === 'dynamic-priority';
    return (a, b) => interception.compare(a, b) || (breaksTies ? own(a, b) : 0);
  }

  private findInterception(): Interception | undefined {
    const { host, party } = this.instance;
    return interceptionOf(host, party, () => infoOf(this), this.interception);
  }

  private follow(interception: Interception | undefined): void {
    const { tracker: previous, instance, entry, filter } = this;
    const { registry } = instance.host;
    const before = this.bound();
    const update = instance.party.madeInUpdate;
    const accept = interception && ((service: Service) => !interception.hiderOf(service));
    const needsOnlyOne = !entry.aggregate && !interception && entry.policy !== 'dynamic-priority';
    const tracker = registry.track(
      { specification: entry.specification, filter, update, accept, needsOnlyOne },
      this,
    );
    if (previous && previous !== tracker) registry.untrack(previous, this);
    this.outdate(); // A pin that is handed over now is of the interceptors that were.
    this.tracker = tracker;
    this.interception = interception;
    for (const service of before)
      if (!tracker.services.has(service) && this.frozen?.delete(service)) this.isBroken = true;
    if (!entry.aggregate) this.scalar = this.choose();
    this.rebound();
    for (const service of before) if (!this.isBound(service)) this.letGo(service, before);
    if (this.callbacks) for (const service of this.bound()) this.callbacks.touch(service);
  }

  private choose(): Service | undefined {
    const { scalar, frozen } = this;
    const candidates = this.candidates!;
    const current = scalar?.isPublished && candidates.has(scalar) ? scalar : this.successor();
    if (this.isSorted || (this.entry.comparator && !current)) return this.best(candidates, current);
    return current ?? (frozen ? frozen.values().next().value : this.tracker!.first);
  }

  /** A provider that is updated or replaced keeps its consumers, though another has matched longer. */
  private successor(): Service | undefined {
    const party = this.scalar?.provider?.party.successor;
    return party && [...this.candidates!].find(({ provider }) => provider?.party === party);
  }

  /** A tie keeps the current provider. */
  private best(candidates: Iterable<Service>, current: Service | undefined): Service | undefined {
    const { order } = this;
    for (const service of candidates)
      if (!current || order(service, current) < 0) current = service;
    return current;
  }

  private rebound(): void {
    const { optional, aggregate } = this.entry;
    const hasProvider = aggregate ? this.candidates!.size > 0 : !!this.scalar;
    const isSatisfied = !this.isBroken && (optional || hasProvider);
    this.outdate();
    if (hasProvider) this.wakeReaders();
    if (isSatisfied === this.isSatisfied) return;
    this.isSatisfied = isSatisfied;
    this.instance.schedule();
  }

  private letGo(service: Service, before?: readonly Service[]): void {
    const { instance, callbacks } = this;
    if (instance.isGoingDown) {
      // The departed service has lost its place in the tracker. Its age is the nearest thing.
      const order: Order = this.isSorted ? this.order : (a, b) => a.id - b.id;
      this.kept ??= new Set(
        before ?? (this.entry.aggregate ? [...this.bound(), service].sort(order) : [service]),
      );
    }
    callbacks?.touch(service);
    if (!this.kept?.has(service) && !callbacks?.wasBound(service)) return;
    instance.schedule();
    instance.party.hold(service, this);
  }
}

function infoOf(dependency: Dependency): DependencyInfo {
  const { id, specification, optional, aggregate, policy, comparator } = dependency.entry;
  const { name: instance, entry } = dependency.instance;
  return {
    ...{
      id,
      specification,
      instance,
      factory: entry.name,
      optional,
      aggregate,
      policy,
      comparator,
    },
    get filter() {
      return dependency.filter || undefined;
    },
  };
}
