import type { HandledInstance } from '../../instance/handler.js';
import { callMethods } from '../../instance/method-calls.js';
import { configuredValues, serviceProperties } from '../../model/configuration.js';
import type { ProvidedDescription } from '../../model/description.js';
import { isOn, storageOf, type Fields } from '../../model/fields.js';
import { reachableName, type ProvidesEntry } from '../../model/manifest.js';
import type { Party } from '../../registry/party.js';
import type { Service } from '../../registry/service.js';
import type { Loans } from './loans.js';
import { Publication } from './publication.js';

/** A service in which the object has a say: by its members, properties, controllers or callbacks. */
export class ManagedPublication extends Publication {
  /** The member's value, from the validation to the end of the drain. */
  value: object | undefined;

  constructor(
    instance: HandledInstance,
    entry: ProvidesEntry,
    private readonly lender: { readonly loans: Loans },
  ) {
    super(instance, entry);
  }

  override objectFor(consumer?: Party): unknown {
    const { member, strategy } = this.entry;
    if (member) return this.value;
    if (consumer && strategy === 'instance') return this.lender.loans.objectFor(consumer);
    return super.objectFor();
  }

  /** Throws if the member holds no service. */
  read(): void {
    const { member } = this.entry;
    if (!member || this.value) return;
    const value = (this.instance.main as Fields)[reachableName(member)];
    if (Object(value) !== value) {
      const found = value == null ? value : `a ${typeof value}`;
      throw new TypeError(
        `The provided member "${member}" is ${found}. Give it an object by the end of @Validate.`,
      );
    }
    this.value = value as object;
  }

  override update(): boolean {
    const { service: current } = this;
    const specifications = this.allowed();
    // A registration's specifications are fixed, so a change of them is a new service.
    const hasOthers =
      current && this.entry.controllers && current.specifications.join() !== specifications.join();
    if (!specifications.length || hasOthers) return this.withdraw();
    this.read();
    const hasChanged = super.update(specifications);
    if (!current) this.announce('postRegistration', this.service!);
    return hasChanged;
  }

  override withdraw(): boolean {
    const { service } = this;
    if (super.withdraw()) this.announce('postUnregistration', service!);
    return !!service;
  }

  override describe(): ProvidedDescription {
    const { specifications, member, controllers } = this.entry;
    const withheld = controllers && specifications.filter((each) => !this.allowed().includes(each));
    return { ...super.describe(), ...(member && { member }), ...(withheld && { withheld }) };
  }

  protected override properties(): Fields {
    const { instance, config = instance.config } = this;
    const { entry, main } = instance;
    const values = configuredValues(entry, config);
    const current = entry.properties.map(({ field, value }, index) =>
      main && field ? (main as Fields)[storageOf(main, field)] : (values[index] ?? value),
    );
    return serviceProperties(entry, this.entry, { config, values }, current);
  }

  /** The specifications that the controllers let through. One's own beats the service's. */
  private allowed(): readonly string[] {
    const { entry, main } = this.instance;
    const { specifications, controllers } = this.entry;
    if (!isOn(entry.serviceController, main)) return [];
    if (!controllers) return specifications;
    const of = (name?: string) => controllers.find(({ specification }) => specification === name);
    return specifications.filter((name) => isOn(of(name) ?? of(), main));
  }

  private announce(kind: 'postRegistration' | 'postUnregistration', service: Service): void {
    const { instance } = this;
    for (const methods of [instance.entry.callbacks[kind], this.entry.callbacks?.[kind]])
      if (methods) callMethods(instance, methods, [service.reference]);
  }
}
