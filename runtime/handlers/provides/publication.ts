import type { HandledInstance } from '../../instance/handler.js';
import { NONE } from '../../model/allocation.js';
import { serviceProperties } from '../../model/configuration.js';
import type { ProvidedDescription } from '../../model/description.js';
import type { Fields } from '../../model/fields.js';
import type { ProvidesEntry } from '../../model/manifest.js';
import type { Configuration } from '../../model/types.js';
import type { Party } from '../../registry/party.js';
import type { Provider, Service } from '../../registry/service.js';

/** An instance's object as a service. */
export class Publication implements Provider {
  /** Its properties may be others than those published. */
  isStale = false;
  /** The configuration in effect. */
  config: Configuration | undefined;
  protected service: Service | undefined;

  constructor(
    protected readonly instance: HandledInstance,
    readonly entry: ProvidesEntry,
  ) {}

  get party(): Party {
    return this.instance.party;
  }

  get isBuilt(): boolean {
    return !!this.instance.main;
  }

  objectFor(): unknown {
    return this.instance.build();
  }

  /** Returns whether it did anything, and so may have run code of others. */
  update(names: readonly string[] = this.entry.specifications): boolean {
    if (this.service && !this.isStale) return false;
    const { registry } = this.instance.host;
    this.service ??= registry.create(
      names.length > 1 ? Object.freeze(names) : registry.only(names[0]!),
      this,
    );
    this.isStale = false;
    registry.publish(this.service, this.properties());
    return true;
  }

  withdraw(): boolean {
    const { service } = this;
    this.service = undefined;
    if (service) this.instance.host.registry.withdraw(service);
    return !!service;
  }

  describe(): ProvidedDescription {
    const { specifications } = this.entry;
    return { specifications, properties: { ...this.properties(), objectClass: specifications } };
  }

  protected properties(): Fields {
    const { instance, config = instance.config } = this;
    return serviceProperties(instance.entry, this.entry, { config, values: NONE }, NONE);
  }
}
