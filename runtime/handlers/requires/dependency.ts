import type { Flow } from '../../flow/flow.js';
import { NONE } from '../../model/allocation.js';
import type { DependencyDescription } from '../../model/description.js';
import { isSelective } from '../../model/needs.js';
import type { Holder, Party } from '../../registry/party.js';
import type { Service } from '../../registry/service.js';
import type { Change, Tracker } from '../../registry/tracker.js';
import type { Bindings, DependencyCallbacks } from './callbacks.js';
import { buildProvidersFirst } from './deep-chains.js';
import { Injection } from './injection.js';
import type { Interception } from './interception.js';
import { interceptorsOf } from './interceptor-watch.js';
import type { Interceptable } from './interceptors.js';
import { dependenciesOf } from './neighbours.js';
import type { Selection } from './selection.js';

/** The binding side of a dependency. Without a selection, it keeps the first provider that matches. */
export class Dependency extends Injection implements Interceptable, Bindings, Holder {
  isSatisfied = false;
  tracker: Tracker | undefined;
  scalar: Service | undefined;
  interception: Interception | undefined;
  selection: Selection | undefined = isSelective(this.entry)
    ? this.parts.selection!(this)
    : undefined;
  readonly callbacks: DependencyCallbacks | undefined =
    this.entry.callbacks && new this.parts.callbacks!(this, this.entry.callbacks);
  /** What an instance on its way down goes on reading, so that its clean-up can use it. */
  private kept: Set<Service> | undefined;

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
    this.follow(this.tracker ? this.interception : interceptorsOf(this.instance.host)?.of(this));
  }

  follow(interception: Interception | undefined): void {
    const { tracker: previous, instance, entry, filter, selection } = this;
    const { registry } = instance.host;
    const before = this.bound();
    const update = instance.party.madeInUpdate;
    const accept = interception?.newTest();
    const tracker = registry.track(
      { specification: entry.specification, filter, update, accept, needsOnlyOne: !selection },
      this,
    );
    if (previous && previous !== tracker) registry.untrack(previous, this);
    this.outdate(); // A pin that is handed over now is of the interceptors that were.
    this.tracker = tracker;
    this.interception = interception;
    selection?.narrow(before);
    this.scalar = selection ? selection.choose() : this.choose();
    this.rebound();
    for (const service of before) if (!this.isBound(service)) this.letGo(service, before);
    if (this.callbacks) for (const service of this.bound()) this.callbacks.touch(service);
  }

  close(): void {
    if (this.tracker) this.instance.host.registry.untrack(this.tracker, this);
    this.tracker = this.scalar = undefined;
    this.selection?.close();
    this.callbacks?.clear();
    this.outdate();
    this.wakeReaders();
  }

  changed(change: Change, service: Service): void {
    const { scalar, selection } = this;
    if (change === 'modified') this.callbacks?.touch(service, true);
    if (selection !== undefined) selection.changed(change, service);
    else if (scalar === service || scalar === undefined) this.moveTo(this.choose());
  }

  /** A provider that is updated or replaced keeps its consumers, though another has matched longer. */
  retained(candidates: Set<Service>): Service | undefined {
    const { scalar } = this;
    if (scalar === undefined || (scalar.isPublished && candidates.has(scalar))) return scalar;
    const party = scalar.provider?.party.successor;
    return party && publishedBy(party, candidates);
  }

  moveTo(service: Service | undefined): void {
    const { scalar } = this;
    if (service === scalar) return;
    this.scalar = service;
    this.rebound();
    if (scalar !== undefined) this.letGo(scalar);
    if (service !== undefined) this.callbacks?.touch(service);
  }

  rebound(): void {
    const { selection } = this;
    const hasProvider = selection?.hasProvider?.() ?? this.scalar !== undefined;
    const isSatisfied = (hasProvider || this.entry.optional) && selection?.isBroken !== true;
    this.outdate();
    if (hasProvider) this.wakeReaders();
    if (isSatisfied === this.isSatisfied) return;
    this.isSatisfied = isSatisfied;
    this.instance.schedule();
  }

  letGo(service: Service, before?: readonly Service[]): void {
    const { instance, callbacks } = this;
    if (instance.isGoingDown)
      this.kept ??= new Set(before ?? this.selection?.boundWith?.(service) ?? [service]);
    callbacks?.touch(service);
    if (!this.kept?.has(service) && !callbacks?.wasBound(service)) return;
    instance.schedule();
    instance.party.hold(service, this);
  }

  isBound(service: Service): boolean {
    return this.selection?.isBound?.(service) ?? this.scalar === service;
  }

  bound(): readonly Service[] {
    return this.selection?.bound?.() ?? this.scalar?.alone ?? NONE;
  }

  visible(): readonly Service[] {
    return this.kept === undefined ? this.bound() : [...this.kept];
  }

  objectOf(service: Service): unknown {
    const { instance, interception } = this;
    const { provider } = service;
    if (provider && instance.host.scheduler.isDeeplyNested && !provider.isBuilt)
      buildProvidersFirst(provider);
    const object = service.objectFor(provider && instance.party);
    return interception && object ? interception.wrap(service, object) : object;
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
    const { id, specification, optional, aggregate, policy } = this.entry;
    const bound = this.bound().map((service) => service.id);
    const state = this.selection?.isBroken ? 'broken' : bound.length ? 'resolved' : 'unresolved';
    const filter = this.filter || undefined;
    const hidden = this.interception?.describe(this.tracker!.services);
    return { id, specification, filter, optional, aggregate, policy, bound, state, ...hidden };
  }

  protected heir(): Injection | undefined {
    if (this.tracker !== undefined) return undefined;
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

  private choose(): Service | undefined {
    const tracker = this.tracker!;
    return this.retained(tracker.services) ?? tracker.first;
  }
}

const publishedBy = (party: Party, services: Set<Service>) =>
  [...services].find(({ provider }) => provider?.party === party);
