import type { Properties } from '../filter/matcher.js';
import type { HandlerFactory } from '../instance/handler.js';
import { Host } from '../instance/host.js';
import { copyOf } from '../model/allocation.js';
import { factoryOf } from '../model/definition.js';
import type { ContainerDescription } from '../model/description.js';
import type { Options, OptionsInForce } from '../model/options.js';
import type {
  Application,
  Bundle,
  Class,
  ComponentInstance,
  Configuration,
  Installable,
  ServiceEvent,
  ServiceReference,
  ServiceRegistration,
  Specification,
} from '../model/types.js';
import { byRanking } from '../registry/service.js';
import { checkAvailable, InstalledBundle, type Installation } from './bundle.js';
import { describe } from './describe.js';
import { Factories } from './factories.js';
import { Instances } from './instances.js';
import { Registration } from './registration.js';
import { replaceConfiguration } from './replacement.js';

export interface ContainerOptions extends Options {
  /** Your own handlers. They hear of everything after the built-in ones, in this order. */
  handlers?: readonly HandlerFactory[];
}

/** A service registry with the component instances that use it. Containers share nothing. */
export class Container {
  /** @internal */
  readonly host: Host;
  /** @internal */
  readonly installation: Installation;

  constructor(options: ContainerOptions = {}) {
    const { handlers = [] } = options;
    if (!handlers.every((each) => typeof each === 'function'))
      throw new TypeError('Each of handlers must be a function: (instance) => handler');
    this.host = new Host(options);
    const instances: Instances = new Instances(this.host, [...handlers], (instance, config) =>
      replaceConfiguration(instances, instance, config),
    );
    this.installation = { factories: new Factories(), installers: new Map(), instances };
  }

  get options(): Readonly<OptionsInForce> {
    return this.host.options;
  }

  /** Installs component types and starts their declared instances. If it throws, it installs none. */
  install(...given: Installable[]): Bundle {
    const parts = given as (Class | Application)[];
    const bundle = new InstalledBundle(this.installation, parts);
    for (const part of parts) if (typeof part === 'object') part.installed?.(bundle);
    return bundle;
  }

  /** Creates and starts an instance. A class not seen before is installed, without its instances. */
  create<T extends object>(
    type: Class<T> | string,
    config: Configuration = {},
  ): ComponentInstance<T> {
    const { factories, instances } = this.installation;
    const factory = typeof type === 'string' ? factories.get(type) : factoryOf(type);
    const isNew = factories.counterpart(factory) !== factory;
    if (isNew) checkAvailable(this.installation, factory);
    const instance = instances.prepare(factory, config);
    if (isNew) factories.set(factory);
    instances.byName.set(instance.name, instance);
    instance.start();
    return instance as ComponentInstance<T>;
  }

  instance<T = unknown>(name: string): ComponentInstance<T> | undefined {
    return this.installation.instances.byName.get(name) as ComponentInstance<T> | undefined;
  }

  /** Publishes any object as a service, under one specification or several. */
  register<T>(
    specification: Specification<T> | readonly Specification[],
    object: T & {},
    properties: Properties = {},
  ): ServiceRegistration<T> {
    const { registry, scheduler } = this.host;
    if (Object(object) !== object) throw new TypeError('A service must be an object or a function');
    const names = Array.isArray(specification)
      ? Object.freeze(specification.map(checked))
      : registry.only(checked(specification as string));
    const service = registry.create(names, undefined, object);
    scheduler.run(() => registry.publish(service, copyOf(properties)));
    return new Registration(this.host, service) as ServiceRegistration<T>;
  }

  /** The best ranked service. It is not pinned to the current flow. */
  get<T>(specification: Specification<T>, filter?: string): T | undefined {
    for (const service of this.ranked(specification, filter)) {
      const object = service.objectFor();
      if (object) return object as T;
    }
    return undefined;
  }

  /** The matching services, best ranked first. */
  getAll<T>(specification: Specification<T>, filter?: string): T[] {
    return this.ranked(specification, filter)
      .map((service) => service.objectFor() as T)
      .filter(Boolean);
  }

  /** The references of the matching services, best ranked first. It builds no object. */
  references<T>(specification: Specification<T>, filter?: string): ServiceReference<T>[] {
    return this.ranked(specification, filter).map(
      ({ reference }) => reference as ServiceReference<T>,
    );
  }

  /** Hears of later changes to the matching services. Returns a function that stops listening. */
  listen<T>(
    specification: Specification<T>,
    listener: (event: ServiceEvent<T>) => unknown,
    filter = '',
  ): () => void {
    return this.host.registry.listen(
      { specification: checked(specification), filter },
      listener as (event: ServiceEvent) => unknown,
    );
  }

  describe(): ContainerDescription {
    const description = describe(this.installation.factories, this.installation.instances);
    return this.host.concealer?.concealIn(description) ?? description;
  }

  /** Resolves when no async callback and no drain is pending. */
  settled(): Promise<void> {
    return this.host.waits.settled();
  }

  /** Stops every instance, consumers before their providers, then withdraws the other services. */
  stop(): Promise<void> {
    const { instances } = this.installation;
    const { registry, scheduler, waits } = this.host;
    return instances.inTurn(() => {
      void instances.takeDown([...instances.byName.values()], 'stopped');
      scheduler.run(() => {
        for (const service of registry.all()) if (!service.provider) registry.withdraw(service);
      });
      return waits.settledInTime();
    });
  }

  private ranked(specification: string, filter: string | undefined) {
    return this.host.registry.find(checked(specification), filter).sort(byRanking);
  }
}

function checked(specification: string): string {
  if (typeof specification === 'string' && specification) return specification;
  throw new TypeError('A specification is spec<T>(), or its name such as "app#Hello"');
}
