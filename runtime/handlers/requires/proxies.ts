/** The objects that stand between a consumer and its services. */
import { sources, type Source } from '../../flow/sources.js';
import { member, type Members, type Method } from '../../flow/taps.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const NULLABLE = Symbol.for('ipojo.nullable');

/** Whether a value is a nullable object, or a proxy that currently leads to one. */
export function isNullable(value: unknown): boolean {
  return (value as Members | undefined)?.[NULLABLE] === true;
}

/** `members` comes from the compiler. It cannot name unique symbols, so a fallback answers those. */
export function createNullable(members?: object): object {
  const fallback = new Proxy(
    {},
    {
      get(base: Members, key) {
        if (key === NULLABLE) return true;
        const isService =
          typeof key === 'symbol'
            ? !/^(Symbol|nodejs|ipojo)\./.test(key.description ?? '')
            : !members && key !== 'then' && !(key in base);
        return isService ? () => null : base[key];
      },
    },
  );
  return Object.setPrototypeOf(members ?? {}, fallback) as object;
}

export function forward(source: Source, key: PropertyKey): unknown {
  try {
    return member(source.service(), key);
  } catch (error) {
    // Asking what a proxy is, such as a promise or a nullable, is no use of the service.
    if (key !== 'then' && key !== 'constructor' && key !== NULLABLE) throw error;
    return undefined;
  }
}

function serviceIfAny(source: Source | undefined): unknown {
  try {
    return source?.get();
  } catch {
    return undefined;
  }
}

/** What `console.log` shows for a proxy. */
function inspect(this: object): unknown {
  return serviceIfAny(sources.get(this)) ?? '[no service]';
}

const prototypeOf = (source: Source | undefined) =>
  Object.getPrototypeOf(serviceIfAny(source) ?? {}) as object | null;

/** Ends the prototype chain of a proxy, for the members that its type does not name. */
export function unnamedMembers(of?: Source): object {
  return new Proxy(
    {},
    {
      get(_, key, proxy: { ipojo$: Source }) {
        if (!Object.hasOwn(proxy, 'ipojo$')) return undefined;
        return key === INSPECT ? inspect : forward(proxy.ipojo$, key);
      },
      set: (_, key, value, proxy: { ipojo$: Source }) =>
        Reflect.set(proxy.ipojo$.service() as object, key, value),
      getPrototypeOf: () => prototypeOf(of),
    },
  );
}

export function proxyOn(prototype: object, source: Source): object {
  const proxy = Object.create(prototype, { ipojo$: { value: source } }) as object;
  sources.set(proxy, source);
  return proxy;
}

/** `shape` decides what `typeof` and `Array.isArray` say of the proxy. */
export function dynamicProxy(
  source: Source,
  shape: object,
  get = (key: PropertyKey) => forward(source, key),
  call?: Method,
): object {
  const service = () => source.service() as () => unknown;
  // Node looks at the target, past all traps.
  Object.defineProperty(shape, INSPECT, { value: inspect, configurable: true });
  const proxy = new Proxy(shape, {
    get: (_, key) => (key === INSPECT ? inspect : get(key)),
    set: (_, key, value) => Reflect.set(service(), key, value),
    has: (_, key) => key in service(),
    deleteProperty: (_, key) => Reflect.deleteProperty(service(), key),
    ownKeys: () => Reflect.ownKeys(service()),
    getPrototypeOf: () => prototypeOf(source),
    getOwnPropertyDescriptor(_, key) {
      const found = Reflect.getOwnPropertyDescriptor(service(), key);
      // A proxy may report as fixed only what its own target has fixed.
      const own = Reflect.getOwnPropertyDescriptor(shape, key);
      return (
        found &&
        (own ? { ...own, value: found.value as unknown } : { ...found, configurable: true })
      );
    },
    apply: (_, receiver, args) =>
      Reflect.apply<unknown, unknown[], unknown>(call ?? service(), receiver, args),
    construct: (_, args) => Reflect.construct(service(), args) as object,
  });
  sources.set(proxy, source);
  return proxy;
}
