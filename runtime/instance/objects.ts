import { enter, leave } from '../flow/flow.js';
import { appended, NONE } from '../model/allocation.js';
import { storageOf, type Fields } from '../model/fields.js';
import { servicesOf, type ComponentEntry } from '../model/manifest.js';
import type { Class } from '../model/types.js';
import type { Handler } from './handler.js';
import { ownership, setOwner, type Owner, type Slot } from './ownership.js';

interface Builder {
  readonly name: string;
  readonly type: Class;
  readonly entry: ComponentEntry;
  readonly error: unknown;
  readonly handlers: readonly Handler[];
  tell(news: (handler: Handler) => unknown): void;
  exclusively(work?: () => void): void;
}

/** The objects of an instance between one start and the next stop. */
export class Objects implements Owner {
  main: object | undefined;
  /** Replaced, never changed, since callbacks may build or drop one while it is being read. */
  all: readonly object[] = NONE;
  isClosed = false;
  private own: object | undefined;
  /** Set while a constructor runs: the object, once it has been claimed. */
  private unfinished: { object?: object } | undefined;

  constructor(private readonly instance: Builder) {}

  /** The instance's own object, built if need be. Undefined if that fails. */
  fetch(): object | undefined {
    const existing = this.own ?? this.unfinished?.object;
    if (existing) return existing;
    this.build((object) => (this.own = object));
    return this.instance.error ? undefined : this.own;
  }

  build(keep: (object: object) => void): void {
    const { instance } = this;
    if (instance.error) return;
    if (this.unfinished) {
      throw new Error(
        `Instance "${instance.name}" is needed by its own constructor. Use its services later, in @Validate.`,
      );
    }
    instance.exclusively(() => {
      const object = this.construct();
      this.main ??= object;
      this.all = appended(this.all, object);
      keep(object);
      instance.tell((handler) => instance.error ?? handler.created?.(object));
    });
  }

  drop(object: object): void {
    const { instance } = this;
    this.all = this.all.filter((each) => each !== object);
    instance.exclusively(() => instance.tell((handler) => handler.dropped?.(object)));
  }

  slot(field: string): Slot | undefined {
    let slot: Slot | undefined;
    for (const handler of this.instance.handlers) slot ??= handler.slot?.(field);
    return slot;
  }

  initialValue(field: string, value: unknown): unknown {
    for (const handler of this.instance.handlers)
      if (handler.initialValue) value = handler.initialValue(field, value);
    return value;
  }

  assigned(object: object): void {
    const { instance } = this;
    if (object !== this.main || this.isClosed) return;
    instance.exclusively(() => instance.tell((handler) => handler.assigned?.()));
  }

  private construct(): object {
    const { type, entry, handlers } = this.instance;
    const { factoryMethod } = entry;
    const unfinished: { object?: object } = (this.unfinished = {});
    const enclosing = ownership.claim;
    ownership.claim = (object) => {
      const fits = factoryMethod
        ? object instanceof type
        : Object.getPrototypeOf(object) === Reflect.get(type, 'prototype');
      if (unfinished.object || !fits) return enclosing?.(object);
      setOwner((unfinished.object = object), this, !!factoryMethod);
      return this;
    };
    const flow = enter();
    try {
      const args: unknown[] = [];
      for (const handler of handlers) handler.constructing?.(args);
      const object = factoryMethod
        ? (type as unknown as Record<string, (...args: unknown[]) => object>)[factoryMethod]!(
            ...args,
          )
        : new type(...(args as never[]));
      if (object === unfinished.object) return object;
      if (Object(object) !== object) throw new TypeError(`${factoryMethod}() returned no object`);
      setOwner(object, this, !!factoryMethod);
      if (factoryMethod) this.initialize(object as Fields);
      return object;
    } finally {
      ownership.claim = enclosing;
      this.unfinished = undefined;
      leave(flow);
    }
  }

  /** Gives the fields their first values, in an object that was built before it had this owner. */
  private initialize(object: Fields): void {
    const { entry } = this.instance;
    const controllers = servicesOf(entry).flatMap((each) => each.controllers ?? []);
    for (const each of [...entry.properties, entry.serviceController, ...controllers]) {
      if (!each?.field) continue;
      const storage = storageOf(object, each.field);
      object[storage] = this.initialValue(each.field, object[storage]);
    }
  }
}
