/** How a dependency chooses its providers, if it does more than keep the first that matches. */
import type { HandledInstance } from '../../instance/handler.js';
import type { Links } from '../../model/definition.js';
import type { DependencyEntry } from '../../model/manifest.js';
import { byAge, byRanking, type Service } from '../../registry/service.js';
import type { Change, Tracker } from '../../registry/tracker.js';
import type { DependencyCallbacks } from './callbacks.js';
import { orderOf, type Order } from './comparator.js';
import type { Interception } from './interception.js';

/** What a selection needs of its dependency. */
export interface Selecting {
  readonly instance: HandledInstance;
  readonly entry: DependencyEntry;
  readonly links: Links;
  readonly callbacks: DependencyCallbacks | undefined;
  readonly interception: Interception | undefined;
  readonly tracker: Tracker | undefined;
  readonly scalar: Service | undefined;
  bound(): readonly Service[];
  retained(candidates: Set<Service>): Service | undefined;
  moveTo(service: Service | undefined): void;
  rebound(): void;
  letGo(service: Service): void;
}

export const selectionOf = (dependency: Selecting): Selection =>
  new (dependency.entry.aggregate ? Aggregate : Selection)(dependency);

/** One provider, by a policy, a comparator or the interceptors. */
export class Selection {
  /** A static dependency has lost a provider. */
  isBroken = false;
  /** The providers of a static dependency, once the object is built. */
  private frozen: Set<Service> | undefined;
  private customOrder: Order | undefined;

  constructor(protected readonly dependency: Selecting) {}

  // Only an aggregate answers these. One provider is the dependency's `scalar`.
  hasProvider?(): boolean;
  isBound?(service: Service): boolean;
  bound?(): readonly Service[];
  /** What was bound until this service left. */
  boundWith?(departed: Service): Service[];

  freeze(): void {
    const { dependency } = this;
    if (dependency.entry.policy === 'static') this.frozen ??= new Set(dependency.bound());
  }

  close(): void {
    this.frozen = undefined;
  }

  /** The dependency has another tracker, which may lack some that were bound. */
  narrow(before: readonly Service[]): void {
    const { services } = this.dependency.tracker!;
    for (const service of before) if (!services.has(service)) this.loses(service);
  }

  changed(change: Change, service: Service): void {
    if (!this.frozen || (change === 'unregistering' && this.loses(service)))
      this.rebind(change, service);
  }

  choose(): Service | undefined {
    const { dependency, frozen } = this;
    const candidates = this.candidates!;
    const current = dependency.retained(candidates);
    if (this.isSorted || (dependency.entry.comparator && !current))
      return this.best(candidates, current);
    return current ?? (frozen ? frozen.values().next().value : dependency.tracker!.first);
  }

  protected rebind(change: Change, service: Service): void {
    const { dependency } = this;
    const { scalar } = dependency;
    if (scalar === service || !scalar) dependency.moveTo(this.choose());
    else if (change !== 'unregistering' && this.isSorted)
      dependency.moveTo(this.best([service], scalar));
  }

  protected get candidates(): Set<Service> | undefined {
    return this.frozen ?? this.dependency.tracker?.services;
  }

  protected get isSorted(): boolean {
    const { entry, interception } = this.dependency;
    return entry.policy === 'dynamic-priority' || !!interception?.isOrdering;
  }

  protected get order(): Order {
    const { interception, entry, instance } = this.dependency;
    const own = entry.comparator
      ? (this.customOrder ??= orderOf(this.dependency.links.comparator, instance))
      : byRanking;
    if (!interception?.isOrdering) return own;
    const breaksTies = entry.policy === 'dynamic-priority';
    return (a, b) => interception.compare(a, b) || (breaksTies ? own(a, b) : 0);
  }

  private loses(service: Service): boolean {
    return !!this.frozen?.delete(service) && (this.isBroken = true);
  }

  /** A tie keeps the current provider. */
  private best(candidates: Iterable<Service>, current: Service | undefined): Service | undefined {
    const { order } = this;
    for (const service of candidates)
      if (!current || order(service, current) < 0) current = service;
    return current;
  }
}

/** Every provider. */
class Aggregate extends Selection {
  override hasProvider(): boolean {
    return this.candidates!.size > 0;
  }

  override isBound(service: Service): boolean {
    return !!this.candidates?.has(service);
  }

  override bound(): readonly Service[] {
    const services = [...(this.candidates ?? [])];
    return this.isSorted ? services.sort(this.order) : services;
  }

  /** The departed service has lost its place in the tracker. Its age is the nearest thing. */
  override boundWith(departed: Service): Service[] {
    return [...this.bound(), departed].sort(this.isSorted ? this.order : byAge);
  }

  override choose(): undefined {
    return undefined;
  }

  protected override rebind(change: Change, service: Service): void {
    const { dependency } = this;
    if (change === 'modified' && !this.isSorted) return;
    dependency.rebound();
    if (change === 'unregistering') dependency.letGo(service);
    else dependency.callbacks?.touch(service);
  }
}
