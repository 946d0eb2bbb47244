import { isThenable } from '../../flow/is-thenable.js';
import type { HandledInstance } from '../../instance/handler.js';
import type { Host } from '../../instance/host.js';
import type { DependencyDescription } from '../../model/description.js';
import type { DependencyInfo, Interceptor } from '../../model/interceptor.js';
import type { Service } from '../../registry/service.js';

interface Link {
  service: Service;
  interceptor: Interceptor;
}

/** The interceptors that target one dependency, highest ranking first. */
export class Interception {
  /** Those that wrap. A flow that has pinned a wrapper holds up their drain too. */
  readonly wrappers: readonly Service[];
  readonly isOrdering: boolean;
  private wrapped = new WeakMap<Service, object>();

  constructor(
    private readonly host: Host,
    readonly info: DependencyInfo,
    private readonly links: readonly Link[],
    previous: Interception | undefined,
  ) {
    this.wrappers = links.flatMap(({ service, interceptor }) =>
      'wrap' in interceptor ? service : [],
    );
    this.isOrdering = links.some(({ interceptor }) => !!interceptor.compare);
    if (previous && wrapsAlike(previous, this)) this.wrapped = previous.wrapped;
  }

  includes(service: Service): boolean {
    return this.links.some((link) => link.service === service);
  }

  /** A new function each time, so that its query gets a new tracker. */
  newTest(): (service: Service) => boolean {
    return (service) => !this.hiderOf(service);
  }

  describe(accepted: ReadonlySet<Service>): Pick<DependencyDescription, 'hidden'> {
    const { specification, filter } = this.info;
    const hidden = this.host.registry.find(specification, filter).flatMap((service) => {
      const hider = !accepted.has(service) && this.hiderOf(service);
      return hider ? { service: service.id, interceptor: hider.id } : [];
    });
    return { hidden };
  }

  compare(a: Service, b: Service): number {
    let order = 0;
    for (const link of this.links)
      order ||= this.ask(link, 0, (each) => each.compare?.(a.reference, b.reference));
    return order;
  }

  wrap(service: Service, object: object): object {
    const known = this.wrapped.get(service);
    if (known) return service.handOut(known);
    for (const link of this.links)
      object = this.ask(link, object, (each) => each.wrap?.(object, service.reference, this.info));
    this.wrapped.set(service, object);
    return service.handOut(object);
  }

  /** The interceptor that hides a provider, if one does. */
  private hiderOf({ reference }: Service): Service | undefined {
    const hides = (link: Link) =>
      !this.ask(link, true, (each) => !each.accept || (each.accept(reference, this.info) ?? false));
    return this.links.find(hides)?.service;
  }

  /** An interceptor that throws is reported, and has no say in this answer. */
  private ask<T>(
    { service, interceptor }: Link,
    fallback: T,
    question: (of: Interceptor) => T | undefined,
  ): T {
    try {
      const answer = question(interceptor);
      // A service may itself have a `then`, and so may its wrapper.
      if (!isThenable(answer) || isThenable(fallback)) return answer ?? fallback;
      answer.then(undefined, () => {});
      throw new TypeError("An interceptor's methods cannot be async");
    } catch (error) {
      this.host.report(error, ownerOf(service)?.name);
      return fallback;
    }
  }
}

export function wrapsAlike(a: Interception | undefined, b: Interception | undefined): boolean {
  const ids = (each: Interception | undefined) => each?.wrappers.map(({ id }) => id).join() ?? '';
  return ids(a) === ids(b);
}

export const ownerOf = ({ provider }: Service): HandledInstance | undefined =>
  provider?.party.owner as HandledInstance | undefined;
