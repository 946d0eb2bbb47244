import type { HandledInstance } from '../../instance/handler.js';
import { callMethods } from '../../instance/method-calls.js';
import type { ProvidedDescription } from '../../model/description.js';
import { isOn, type Fields } from '../../model/fields.js';
import { reachableName, type ProvidesEntry } from '../../model/manifest.js';
import type { Party } from '../../registry/party.js';
import type { Provider, Service } from '../../registry/service.js';

/** What the services of one instance have in common. */
export interface Publisher {
  readonly instance: HandledInstance;
  propertiesOf(entry: ProvidesEntry): Fields;
  lendTo(consumer: Party): object | undefined;
}

/** One service of an instance: its object, or the value of one of its members. */
export class Publication implements Provider {
  /** The object may hold other service properties than those published. */
  isStale = false;
  /** The member's value, from the validation to the end of the drain. */
  value: object | undefined;
  private service: Service | undefined;

  constructor(
    private readonly publisher: Publisher,
    readonly entry: ProvidesEntry,
  ) {}

  get party(): Party {
    return this.publisher.instance.party;
  }

  get isBuilt(): boolean {
    return !!this.publisher.instance.main;
  }

  objectFor(consumer?: Party): unknown {
    const { publisher, entry } = this;
    if (entry.member) return this.value;
    if (consumer && entry.strategy === 'instance') return publisher.lendTo(consumer);
    return publisher.instance.build();
  }

  /** Throws if the member holds no service. */
  read(): void {
    const { member } = this.entry;
    if (!member || this.value) return;
    const value = (this.publisher.instance.main as Fields)[reachableName(member)];
    if (Object(value) !== value) {
      const found = value == null ? value : `a ${typeof value}`;
      throw new TypeError(
        `The provided member "${member}" is ${found}. Give it an object by the end of @Validate.`,
      );
    }
    this.value = value as object;
  }

  /** Returns whether it did anything, and so may have run code of others. */
  update(): boolean {
    const { publisher, service: current } = this;
    const specifications = this.allowed();
    // A registration's specifications are fixed, so a change of them is a new service.
    const hasOthers =
      current && this.entry.controllers && current.specifications.join() !== specifications.join();
    if (!specifications.length || hasOthers) return this.withdraw();
    if (current && !this.isStale) return false;
    this.read();
    const { registry } = publisher.instance.host;
    const service = (this.service ??= registry.create(Object.freeze(specifications), this));
    this.isStale = false;
    registry.publish(service, publisher.propertiesOf(this.entry));
    if (!current) this.announce('postRegistration', service);
    return true;
  }

  withdraw(): boolean {
    const { service } = this;
    if (!service) return false;
    this.service = undefined;
    this.publisher.instance.host.registry.withdraw(service);
    this.announce('postUnregistration', service);
    return true;
  }

  describe(): ProvidedDescription {
    const { specifications, member, controllers } = this.entry;
    const properties = { ...this.publisher.propertiesOf(this.entry), objectClass: specifications };
    const withheld = controllers && specifications.filter((each) => !this.allowed().includes(each));
    return { specifications, properties, ...(member && { member }), ...(withheld && { withheld }) };
  }

  /** The specifications that the controllers let through. One's own beats the service's. */
  private allowed(): readonly string[] {
    const { entry, main } = this.publisher.instance;
    const { specifications, controllers } = this.entry;
    if (!isOn(entry.serviceController, main)) return [];
    if (!controllers) return specifications;
    const of = (name?: string) => controllers.find(({ specification }) => specification === name);
    return specifications.filter((name) => isOn(of(name) ?? of(), main));
  }

  private announce(kind: 'postRegistration' | 'postUnregistration', service: Service): void {
    const { instance } = this.publisher;
    for (const methods of [instance.entry.callbacks[kind], this.entry.callbacks?.[kind]])
      if (methods) callMethods(instance, methods, [service.reference]);
  }
}
