import { serviceProperties, type Settings } from './configuration.js';
import type { Dependency } from './dependency.js';
import type { Properties } from './filter.js';
import { enter, leave } from './flow.js';
import type { Instance } from './instance.js';
import {
  reachableName,
  slotName,
  type ControllerEntry,
  type LifecycleCallback,
  type PropertyEntry,
} from './manifest.js';
import { ownership, setOwner, type Owner, type Slot } from './ownership.js';

type Fields = Record<string, unknown>;

export interface Call {
  object: object;
  method: string | ((value: unknown) => void);
  args: unknown[];
}

/**
 * The objects of an instance between one start and the next stop: its own, and with the
 * `'instance'` strategy one for each consumer.
 */
export class ComponentObjects implements Owner {
  /** The first object built. Its fields decide the service properties and the controllers. */
  main: Fields | undefined;
  private own: Fields | undefined;
  private byConsumer: Map<Instance, Fields> | undefined;
  /** The providers that built an object for this instance alone. */
  private lenders: Set<ComponentObjects> | undefined;
  /** Set while a constructor runs: the object, once it has been claimed. */
  private unfinished: { object?: Fields } | undefined;
  /** What the initialisers gave, for a key that leaves the configuration. */
  private initialValues: Map<string, unknown> | undefined;

  constructor(
    private readonly instance: Instance,
    readonly dependencies: readonly Dependency[],
  ) {}

  get hasBegun(): boolean {
    return !!(this.main ?? this.unfinished);
  }

  all(): Fields[] {
    const own = this.own ? [this.own] : [];
    return this.byConsumer ? [...own, ...this.byConsumer.values()] : own;
  }

  /** The object for a consumer, built if need be. Undefined if that fails. */
  fetch(consumer?: Instance): Fields | undefined {
    const { instance } = this;
    if (instance.entry.provides?.strategy !== 'instance') consumer = undefined;
    const existing = consumer ? this.byConsumer?.get(consumer) : this.own;
    if (existing || instance.error) return existing;
    if (this.unfinished) {
      if (this.unfinished.object && !consumer) return this.unfinished.object;
      throw new Error(
        `Instance "${instance.name}" is needed by its own constructor. Use its services later, in @Validate.`,
      );
    }
    if (instance.scheduler.isDeeplyNested) buildProvidersFirst(instance);
    instance.exclusively(() => this.build(consumer));
    return instance.error ? undefined : consumer ? this.byConsumer?.get(consumer) : this.own;
  }

  close(): void {
    const { instance } = this;
    for (const consumer of this.byConsumer?.keys() ?? []) consumer.objects?.lenders?.delete(this);
    for (const lender of this.lenders ?? []) lender.takeBack(instance);
    for (const dependency of this.dependencies) dependency.close();
  }

  isNeededToValidate(): boolean {
    if (this.main) return false;
    const { entry, settings } = this.instance;
    const { immediate, callbacks, controller, serviceController, properties } = entry;
    const isComputed = (property: PropertyEntry, index: number) =>
      property.published && property.computed && settings.values[index] === undefined;
    const hasCallback = callbacks.validate ?? callbacks.postRegistration;
    return !!(
      immediate ||
      hasCallback ||
      controller?.computed ||
      serviceController?.computed ||
      properties.some(isComputed)
    );
  }

  /** The calls that a lifecycle event makes. A callback that is due builds the object. */
  calls(kind: LifecycleCallback, args: unknown[], objects?: readonly object[]): Call[] {
    const methods = this.instance.entry.callbacks[kind];
    if (!methods) return [];
    if (!objects && !this.main) this.fetch();
    return (objects ?? this.all()).flatMap((object) =>
      methods.map((method) => ({ object, method, args })),
    );
  }

  notify(kind: LifecycleCallback, args: unknown[], objects?: readonly object[]): void {
    for (const call of this.calls(kind, args, objects)) this.instance.invoke(call);
  }

  isOn(controller: ControllerEntry | undefined): boolean {
    return !controller || !this.main || Boolean(this.main[slotName(controller.field)]);
  }

  serviceProperties(): Properties {
    const { entry, settings } = this.instance;
    const { main } = this;
    const current = entry.properties.map((property, index) =>
      main && property.field
        ? main[storageOf(property)]
        : (settings.values[index] ?? property.value),
    );
    return serviceProperties(entry, settings, current);
  }

  /** Brings objects in line with the instance's settings. New ones have only their setters to call. */
  configure(objects: readonly Fields[], previous?: Settings): void {
    const { instance } = this;
    const { values, config } = instance.settings;
    for (const object of objects) {
      for (const [index, property] of instance.entry.properties.entries()) {
        const [value, old] = [values[index], previous?.values[index]];
        if (property.field) {
          if (!previous || (value === undefined && old === undefined)) continue;
          object[storageOf(property)] =
            value === undefined ? this.initialValues?.get(property.field) : value;
        } else {
          const given = value ?? property.value;
          const isNew = !previous || given !== (old ?? property.value);
          if (given === undefined || !isNew || instance.error) continue;
          const { method, accessor } = property;
          instance.invoke({
            object,
            method: method ?? ((each) => (object[reachableName(accessor!)] = each)),
            args: [given],
          });
        }
      }
    }
    if (instance.publication) instance.publication.isStale = true;
    if (!instance.error) this.notify('updated', [config], objects);
  }

  slot(field: string): Slot | undefined {
    return this.dependencies.find(({ entry }) => entry.field === field);
  }

  initialValue(_object: object, field: string, initial: unknown): unknown {
    const { entry, settings } = this.instance;
    const index = entry.properties.findIndex((property) => property.field === field);
    const [value, declared] = [settings.values[index], entry.properties[index]?.value];
    // A descriptor's default beats the initialiser. It is copied, because objects must not share it.
    if (declared !== undefined)
      initial = typeof declared === 'object' ? JSON.parse(JSON.stringify(declared)) : declared;
    (this.initialValues ??= new Map()).set(field, initial);
    return value === undefined ? initial : value;
  }

  assigned(object: object): void {
    const { instance } = this;
    if (object !== this.main || instance.objects !== this) return;
    if (instance.publication) instance.publication.isStale = true;
    instance.exclusively();
  }

  private takeBack(consumer: Instance): void {
    const object = this.byConsumer!.get(consumer)!;
    this.byConsumer!.delete(consumer);
    if (this.instance.isValidated)
      this.instance.exclusively(() => this.notify('invalidate', [], [object]));
  }

  private build(consumer: Instance | undefined): void {
    const { instance, dependencies } = this;
    const isFirst = !this.main;
    for (const dependency of dependencies) dependency.freeze();
    const object = this.construct();
    this.main ??= object;
    if (consumer) {
      (this.byConsumer ??= new Map()).set(consumer, object);
      if (consumer.objects) (consumer.objects.lenders ??= new Set()).add(this);
    } else this.own = object;
    for (const { callbacks } of dependencies) callbacks?.bindAll(object, isFirst);
    this.configure([object]);
    if (instance.isValidated && !instance.error) this.notify('validate', [], [object]);
  }

  private construct(): Fields {
    const { instance, dependencies } = this;
    const { type } = instance.component;
    const unfinished: { object?: Fields } = (this.unfinished = {});
    const enclosing = ownership.claim;
    ownership.claim = (object) => {
      if (unfinished.object || Object.getPrototypeOf(object) !== type.prototype)
        return enclosing?.(object);
      return this.adopt((unfinished.object = object as Fields));
    };
    const flow = enter();
    try {
      const args: unknown[] = [];
      for (const dependency of dependencies) {
        const { parameter } = dependency.entry;
        if (parameter !== undefined) args[parameter] = dependency.argument();
      }
      const object = new type(...(args as never[])) as Fields;
      if (object !== unfinished.object) this.adopt(object);
      for (const { entry } of dependencies) {
        // A plain base class may have defined the field, which would hide its accessor.
        if (entry.field && Object.hasOwn(object, entry.field))
          Reflect.deleteProperty(object, entry.field);
      }
      return object;
    } finally {
      ownership.claim = enclosing;
      this.unfinished = undefined;
      leave(flow);
    }
  }

  private adopt(object: object): this {
    setOwner(object, this);
    for (const dependency of this.dependencies) {
      const { field } = dependency.entry;
      if (field) Reflect.defineProperty(object, slotName(field), { value: dependency });
    }
    return this;
  }
}

/** A published or `#private` field keeps its value in a slot, behind an accessor. */
function storageOf({ field, published }: PropertyEntry): string {
  return published || field!.includes('#') ? slotName(field!) : field!;
}

const beingVisited = new Set<Instance>();

/** Lazy providers build each other recursively. Deep in such a chain, start from its far end. */
function buildProvidersFirst(root: Instance): void {
  if (beingVisited.has(root)) return;
  const path = [root];
  try {
    for (let instance; (instance = path.at(-1));) {
      if (beingVisited.has(instance)) {
        if (instance !== root) instance.objects?.fetch();
        beingVisited.delete(path.pop()!);
        continue;
      }
      beingVisited.add(instance);
      for (const dependency of instance.dependencies) {
        for (const { provider } of dependency.bound()) {
          if (provider?.objects?.hasBegun === false && !beingVisited.has(provider))
            path.push(provider);
        }
      }
    }
  } finally {
    for (const instance of path) beingVisited.delete(instance);
  }
}
