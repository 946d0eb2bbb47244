import { currentFlow, sharedContext, type Flow } from '../../flow/flow.js';
import type { HandledInstance } from '../../instance/handler.js';
import type { Slot } from '../../instance/ownership.js';
import { linksOf, type Links } from '../../model/definition.js';
import { ServiceUnavailableError } from '../../model/errors.js';
import type { DependencyEntry } from '../../model/manifest.js';
import type { Service } from '../../registry/service.js';
import type { Parts } from './parts.js';
import { dynamicProxy } from './proxies.js';
import { Snapshot } from './snapshot.js';
import type { Waiting } from './waiting.js';

const context = sharedContext;
const NO_ARGUMENTS = [] as const;

/** The reading side of a dependency: what its field gives to each flow. */
export abstract class Injection implements Slot {
  /** The synchronous flow that read `value` last, or 0. */
  private readIn = 0;
  private value: unknown;
  /** Those behind `value`. Undefined from a change until the next read. */
  private services: readonly Service[] | undefined;
  private snapshot: Snapshot | undefined;
  private changes = 0;
  private proxy: object | undefined;
  private waitingReaders: Waiting | undefined;
  /** The filter in force, or empty. */
  filter = '';

  constructor(
    readonly instance: HandledInstance,
    readonly entry: DependencyEntry,
    protected readonly parts: Parts,
  ) {}

  /** The services that a new flow gets. */
  abstract visible(): readonly Service[];

  /** False once its instance has stopped. */
  abstract readonly isOpen: boolean;

  /** Undefined if the provider cannot be built. */
  abstract objectOf(service: Service): unknown;

  /** The services whose drain a flow holds up when it pins these. */
  protected abstract inUse(services: readonly Service[]): readonly Service[];

  /** Once its instance has restarted or been replaced: what serves the calls still in flight. */
  protected abstract heir(): Injection | undefined;

  get label(): string {
    return `dependency "${this.entry.id}" of instance "${this.instance.name}"`;
  }

  get links(): Links {
    return linksOf(this.instance.component, this.entry.id);
  }

  get(): unknown {
    if (this.readIn > context.floor) {
      this.readIn = context.epoch;
      return this.value;
    }
    const { flow } = context;
    if (flow !== null && this.readIn === 0 && this.snapshot !== undefined) {
      // An async flow's first read, which is as common as the above.
      if (flow.find(this) === undefined) return (flow.pin(this.snapshot), this.value);
    }
    // Called indirectly, or V8 inlines all of it into the caller's loop, which halves its speed.
    // eslint-disable-next-line @typescript-eslint/unbound-method
    return Reflect.apply(this.pinned, this, NO_ARGUMENTS);
  }

  read(): unknown {
    const value = this.get();
    if (this.entry.collection === 'array') return this.parts.collections!.ownCopy(value as []);
    return value == null ? value : (this.handle() ?? value);
  }

  /** The service behind a proxy, which cannot turn into `null` as a field can. */
  service(): unknown {
    const service = this.get();
    if (service == null) throw this.unavailable();
    return service;
  }

  /** The value of a constructor parameter, which pins nothing. */
  argument(): unknown {
    return this.handle() ?? this.get();
  }

  mustWait(): boolean {
    if (!this.entry.timeout || !this.isOpen || this.visible().length) return false;
    const flow = currentFlow();
    this.handOver();
    const pin = flow?.find(this);
    return !pin || !!pin.isVoid;
  }

  /** Resolves when a provider arrives, the timeout passes or the instance stops. */
  arrival(): Promise<void> {
    return this.waiters.arrival();
  }

  waiting(): unknown {
    return this.mustWait() ? this.waiters.standIn() : this.get();
  }

  unavailable(): Error {
    const { instance, entry, filter } = this;
    return new ServiceUnavailableError(
      instance.name,
      entry.id,
      entry.specification,
      filter || undefined,
    );
  }

  /** Shows one flow other services than new flows get. A mandatory gap reads as a nullable. */
  protected show(flow: Flow, services: readonly Service[]): void {
    if (!services.length && this.entry.absent === 'exception') return;
    const value = this.provided(services) ?? this.withoutProvider(true);
    const snapshot = new Snapshot(this, value, this.inUse(services));
    flow.pin(snapshot);
    snapshot.outdate();
  }

  /** Called after every change to `visible()`. */
  protected outdate(): void {
    this.changes++;
    this.handOver();
    this.snapshot?.outdate();
    this.snapshot = this.services = this.value = undefined;
  }

  protected wakeReaders(): void {
    this.waitingReaders?.wake();
  }

  private get waiters(): Waiting {
    return (this.waitingReaders ??= new this.parts.waiting!(this));
  }

  private pinned(): unknown {
    this.handOver();
    const earlier = context.flow?.find(this);
    if (earlier !== undefined && !earlier.isVoid) return earlier.value;
    if (this.services === undefined) {
      const heir = this.heir();
      if (heir !== undefined) return heir.get();
      this.resolve();
    }
    if (context.flow !== null) context.flow.pin(this.pin);
    else this.readIn = context.epoch;
    return this.value;
  }

  private resolve(): void {
    while (this.services === undefined) {
      // Building a lazy provider runs user code, which may change this very dependency.
      const { changes } = this;
      const services = this.visible();
      const provided = this.provided(services);
      if (changes !== this.changes || this.services !== undefined) continue;
      this.value = provided ?? this.withoutProvider();
      this.services = services;
    }
  }

  /** Made only once a flow outlasts its turn, or sees a change. */
  private get pin(): Snapshot {
    return (this.snapshot ??= new Snapshot(this, this.value, this.inUse(this.services!)));
  }

  /** Gives the last synchronous reader its pin, if its flow has lived on. */
  private handOver(): void {
    if (this.readIn === 0) return;
    if (context.promoted.size) context.promoted.get(this.readIn)?.pin(this.pin);
    this.readIn = 0;
  }

  /** The services' object or collection, if any. A provider that cannot be built is left out. */
  private provided(services: readonly Service[]): unknown {
    const { entry } = this;
    if (!entry.aggregate) return services[0] && this.objectOf(services[0]);
    const objects = services.map((service) => this.objectOf(service)).filter(Boolean);
    return objects.length ? this.parts.collections!.frozen(objects, entry.collection) : undefined;
  }

  private withoutProvider(isLenient = false): unknown {
    const { aggregate, collection, optional } = this.entry;
    if (!optional && !isLenient) throw this.unavailable();
    return aggregate ? this.parts.collections!.frozen([], collection) : this.parts.absence!(this);
  }

  /** The proxy that follows this dependency, unless proxies are off. */
  private handle(): object | undefined {
    if (this.proxy) return this.proxy;
    const { proxy, collection } = this.entry;
    const mode = this.instance.host.options.proxy;
    if (proxy === false || mode === 'disabled') return undefined;
    const isDynamic = mode === 'dynamic-proxy';
    return (this.proxy =
      this.links.service?.proxyFor(this, isDynamic) ??
      this.parts.formatOneProxy?.(this, this.links, isDynamic) ??
      dynamicProxy(this, collection === 'list' ? [] : {}));
  }
}
