import type { Properties } from '../filter/matcher.js';
import type { Host } from '../instance/host.js';
import { copyOf } from '../model/allocation.js';
import type { ServiceReference, ServiceRegistration } from '../model/types.js';
import type { Service } from '../registry/service.js';

/** The handle of a service that came from `container.register`. */
export class Registration implements ServiceRegistration {
  constructor(
    private readonly host: Host,
    private readonly service: Service,
  ) {}

  get reference(): ServiceReference {
    return this.service.reference;
  }

  setProperties(properties: Properties): void {
    const { host, service } = this;
    if (!service.isPublished) throw new Error(`Service ${service.id} is unregistered`);
    host.scheduler.run(() => host.registry.publish(service, copyOf(properties)));
  }

  unregister(): Promise<void> {
    const { scheduler, registry, waits } = this.host;
    scheduler.run(() => registry.withdraw(this.service));
    return waits.until(() => !registry.drains.has(this.service));
  }
}
