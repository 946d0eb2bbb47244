import { getProperty, type Properties } from '../filter/matcher.js';
import { usageOf, usages, type Usage } from '../flow/usage.js';
import { arrayOf } from '../model/allocation.js';
import type { ServiceReference } from '../model/types.js';
import { matchingNames } from './aliases.js';
import type { Holder, Party } from './party.js';

/** Where the service of an instance gets its object. */
export interface Provider {
  readonly party: Party;
  /** False while asking for the object would run a constructor. */
  readonly isBuilt: boolean;
  /** Undefined if it cannot be built. */
  objectFor(consumer?: Party): unknown;
}

const RESERVED = /^(objectClass|service\.id)$/i;

/** A service in the registry, from its publication to the end of its drain. */
export class Service {
  properties!: Properties;
  ranking = 0;
  isPublished = false;
  holders: Set<Holder> | undefined;
  /** What every scalar dependency that is bound to it gives as its services. */
  readonly alone: readonly Service[] = arrayOf(this);
  private handle: Reference | undefined;
  /** The work on the objects that it has handed out. */
  private usage: Usage | undefined;

  constructor(
    private readonly drains: { end(service: Service): void },
    readonly id: number,
    readonly specifications: readonly string[],
    /** The providing instance, or else the registered object. Both go when the drain ends. */
    public provider: Provider | undefined,
    public object?: unknown,
  ) {}

  get reference(): ServiceReference {
    return (this.handle ??= new Reference(this));
  }

  /** Undefined if the provider cannot be built. */
  objectFor(consumer?: Party): unknown {
    if (this.provider) return this.handOut(this.provider.objectFor(consumer));
    return this.usage ? this.object : this.handOut(this.object);
  }

  /** From now on, work that is begun on this object holds the drain. */
  handOut<T>(object: T): T {
    if (Object(object) !== object) return object;
    if (!this.usage) (this.usage = usageOf(object as object)).offers.push(this);
    else if (!usages.has(object)) usages.set(object as object, this.usage);
    return object;
  }

  /** It has been withdrawn. A component's object may be in use without ever having been fetched. */
  waitForWork(): void {
    const main = this.provider?.party.owner.main;
    if (!this.usage && main && usages.has(main)) this.handOut(main);
    this.usage?.drain(this);
  }

  /** Adds the properties that only the registry may set, and freezes them all. */
  complete(properties: Record<string, unknown>): Properties {
    for (const key in properties) {
      const value = properties[key];
      if (key.length <= 'objectClass'.length && RESERVED.test(key)) delete properties[key];
      else if (Array.isArray(value)) properties[key] = Object.freeze([...(value as unknown[])]);
    }
    properties.objectClass = matchingNames(this.specifications);
    properties['service.id'] = this.id;
    return Object.freeze(properties);
  }

  setProperties(properties: Properties): void {
    const ranking = getProperty(properties, 'service.ranking');
    this.properties = properties;
    this.ranking = (typeof ranking === 'number' && ranking) || 0;
  }

  hold(holder: Holder): void {
    (this.holders ??= new Set()).add(holder);
  }

  release(holder: Holder): void {
    if (this.holders?.delete(holder) && !this.holders.size) this.drains.end(this);
  }

  /** Its drain has ended. */
  retire(): void {
    this.provider?.party.finishDraining(this);
    const offers = this.usage?.offers;
    if (offers?.at(-1) === this) offers.pop();
    else offers?.splice(offers.indexOf(this), 1);
    this.provider = this.object = this.holders = this.usage = undefined;
  }
}

export const byAge = (a: Service, b: Service): number => a.id - b.id;

/** OSGi's order: the highest ranking first, then the oldest. */
export const byRanking = (a: Service, b: Service): number => b.ranking - a.ranking || a.id - b.id;

class Reference implements ServiceReference {
  readonly #service: Service;

  constructor(service: Service) {
    this.#service = service;
  }

  get id(): number {
    return this.#service.id;
  }

  get ranking(): number {
    return this.#service.ranking;
  }

  get properties(): Properties {
    return this.#service.properties;
  }

  getProperty(key: string): unknown {
    return getProperty(this.properties, key);
  }

  getService(): unknown {
    return this.#service.objectFor();
  }

  hold(label = 'a reference'): () => void {
    const holder = { label };
    this.#service.hold(holder);
    return () => this.#service.release(holder);
  }
}
