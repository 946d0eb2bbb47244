/** The values of aggregate fields. */
import { currentFlow } from '../../flow/flow.js';

export const collections = {
  /** The services in the form that the field declares. Nothing can change it. */
  frozen(services: unknown[], kind: string | undefined): object {
    if (kind === 'set') return new ServiceSet(services);
    return Object.freeze(Object.defineProperty(services, 'size', { value: services.length }));
  },

  /** An array may be changed, so each flow gets its own. */
  ownCopy(services: unknown[]): unknown[] {
    const flow = currentFlow();
    const copy = flow?.copies?.get(services) ?? [...services];
    if (flow) (flow.copies ??= new Map()).set(services, copy);
    return copy;
  },
};

class ServiceSet extends Set<unknown> {
  constructor(services: unknown[]) {
    super();
    for (const service of services) super.add(service);
  }

  override add(): never {
    throw new TypeError('An injected set is read-only');
  }

  override delete(): never {
    return this.add();
  }

  override clear(): never {
    return this.add();
  }
}
