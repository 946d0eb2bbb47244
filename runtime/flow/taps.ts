/** Hearing the calls on one object that a service has returned, while it stays that very object. */

export type Method = (...args: unknown[]) => unknown;
export type Members = Record<PropertyKey, unknown>;

export const isObject = (value: unknown): value is Members =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);

/** A member for use away from its service: a method keeps its `this`, and so its `#private` state. */
export function member(service: unknown, key: PropertyKey): unknown {
  const value = (service as Members)[key];
  const isMethod =
    typeof value === 'function' && key !== 'constructor' && !Object.keys(value).length;
  return isMethod ? value.bind(service) : value;
}

/** Puts `around` in front of a method of this object alone. Returns whether that has worked. */
export function tap(
  object: object,
  key: PropertyKey,
  around: (method: Method, args: unknown[]) => unknown,
  method = (object as Members)[key],
): boolean {
  if (typeof method !== 'function') return false;
  function value(this: unknown, ...args: unknown[]) {
    return around((method as Method).bind(this), args);
  }
  const enumerable = Object.prototype.propertyIsEnumerable.call(object, key);
  return (
    Reflect.defineProperty(object, key, {
      value,
      enumerable,
      configurable: true,
      writable: true,
    }) && (object as Members)[key] === value
  );
}

/** A listener would count as handling the errors, and could be removed with the others. */
export function afterEvents(emitter: object, hear: (event: unknown) => void): boolean {
  return tap(emitter, 'emit', (emit, args) => {
    try {
      return emit(...args);
    } finally {
      hear(args[0]);
    }
  });
}

/** The object itself, or for a frozen one a stand-in that can take taps. */
export function tappable<T extends object>(object: T): T {
  if (Object.isExtensible(object)) return object;
  const original = new Proxy(
    {},
    { get: (_, key) => member(object, key), getPrototypeOf: () => object },
  );
  return Object.create(original) as T;
}
