/** Makes the proxies of a service's type from the table that the build wrote of it. */
import { perform, usageBehind } from '../../flow/calls.js';
import { enter, leave } from '../../flow/flow.js';
import type { Handles } from '../../flow/handles.js';
import type { Source } from '../../flow/sources.js';
import type { Members, Method } from '../../flow/taps.js';
import { CAN_WAIT } from '../../model/call-kinds.js';
import { CLASS, FUNCTION, ITSELF, OTHERS, PROPERTY, readTable } from '../../model/service-table.js';
import { dynamicProxy, forward, proxyOn, unnamedMembers } from './proxies.js';

interface Handle {
  ipojo$: Source;
}

const types = new Map<string, ServiceType>();

/** All dependencies on one type share the result, and nothing is built before it is needed. */
export function service(table: string, handles?: Handles): ServiceType {
  let type = types.get(table);
  if (!type) types.set(table, (type = new ServiceType(table, handles)));
  return type;
}

class ServiceType {
  private members: Map<PropertyKey, number> | undefined;
  private prototype: object | undefined;

  constructor(
    private readonly table: string,
    private readonly handles: Handles | undefined,
  ) {}

  proxyFor(source: Source, isDynamic: boolean): object {
    const members = (this.members ??= readTable(this.table));
    const call = members.get(ITSELF);
    if (isDynamic || call !== undefined || members.has(OTHERS)) {
      return dynamicProxy(
        source,
        call === undefined ? {} : function () {}.bind(null),
        (key) => this.member(source, key),
        call ? this.forwarder(source, ITSELF, call) : undefined,
      );
    }
    // Only a prototype of its own can lead `instanceof` to the current service.
    if (members.has(CLASS)) return proxyOn(this.makePrototype(unnamedMembers(source)), source);
    return proxyOn((this.prototype ??= this.makePrototype(unnamedMembers())), source);
  }

  private makePrototype(unnamed: object): object {
    const prototype = Object.create(unnamed) as object;
    const member = this.member.bind(this);
    for (const [key, bits] of this.members!) {
      if (key === CLASS) continue;
      const isMethod = bits < FUNCTION;
      // A method becomes the proxy's own at its first use, which makes the later calls plain ones.
      const keep = (proxy: object, value: unknown) =>
        Reflect.defineProperty(proxy, key, { value, writable: true, configurable: true });
      Object.defineProperty(prototype, key, {
        enumerable: true,
        get(this: Handle) {
          if (bits === PROPERTY) return (this.ipojo$.service() as Members)[key];
          const value = member(this.ipojo$, key);
          if (isMethod) keep(this, value);
          return value;
        },
        set(this: Handle, value: unknown) {
          if (isMethod) keep(this, value);
          else (this.ipojo$.service() as Members)[key] = value;
        },
      });
    }
    return prototype;
  }

  private member(source: Source, key: PropertyKey): unknown {
    const named = this.members!.get(key);
    const isOther = typeof key === 'string' && key !== 'then' && !(key in Object.prototype);
    const bits = named ?? (isOther ? (this.members!.get(OTHERS) ?? PROPERTY) | FUNCTION : PROPERTY);
    if (bits >= PROPERTY)
      return named === undefined ? forward(source, key) : (source.service() as Members)[key];
    if (bits < FUNCTION || waits(source, bits)) return this.forwarder(source, key as string, bits);
    const value = (source.service() as Members)[key];
    if (typeof value !== 'function') return value;
    const call = this.forwarder(source, key as string, bits - FUNCTION);
    // A function with members, such as a mock or one with its own `promisify`, keeps them.
    const hasMembers = Object.keys(value).length + Object.getOwnPropertySymbols(value).length;
    return hasMembers ? new Proxy(value, { apply: (_, __, args: []) => call(...args) }) : call;
  }

  /** It is the same function each time that it is taken, as `removeListener` needs. */
  private forwarder(source: Source, key: string, kind: number): Method {
    let known = forwarders.get(source);
    if (!known) forwarders.set(source, (known = new Map<string, Method>()));
    if (!known.has(key)) known.set(key, forwarderOf(source, key, kind, this.handles));
    return known.get(key)!;
  }
}

const forwarders = new WeakMap<Source, Map<string, Method>>();

const waits = (source: Source, kind: number) => !!(kind & CAN_WAIT && source.entry.timeout);

/** Calls the current flow's service, with that service as `this`. */
function forwarderOf(source: Source, name: string, kind: number, handles?: Handles): Method {
  const holds = kind !== 0 && source.entry.hold !== false;
  const canWait = waits(source, kind);
  if (!holds && !canWait && name !== ITSELF)
    return (...args) => (source.service() as Record<string, Method>)[name]!(...args);
  return (...args) => {
    // A flow, so that a callback sees the service that was called.
    const flow = enter();
    try {
      const root = canWait ? source.waiting() : source.service();
      const method = (name === ITSELF ? root : (root as Members)[name]) as Method;
      const usage = holds && usageBehind(root);
      return usage
        ? perform({ usage, name, kind, handles, root }, method, root, args)
        : Reflect.apply(method, root, args);
    } finally {
      leave(flow);
    }
  };
}
