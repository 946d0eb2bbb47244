import type { HandledInstance, HandlerFactory } from '../../instance/handler.js';
import { configuredValues } from '../../model/configuration.js';
import { isOn, watchField } from '../../model/fields.js';
import { servicesOf, type ControllerEntry } from '../../model/manifest.js';
import { providesPlainly } from '../../model/needs.js';
import { plainProvides, Provides } from './handler.js';
import { Loans } from './loans.js';
import { ManagedPublication } from './managed-publication.js';

/** `@Provides`, `@ServiceController`, the registration callbacks, and publishing properties. */
export const provides: HandlerFactory = (instance) => {
  const { entry } = instance;
  if (!entry.provides || providesPlainly(entry)) return plainProvides(instance);
  const hasMembers = servicesOf(entry).some(({ member }) => member);
  return new (hasMembers ? ProvidesMembers : ManagedProvides)(instance);
};

class ManagedProvides extends Provides<ManagedPublication> {
  private lent: Loans | undefined;

  constructor(instance: HandledInstance) {
    super(instance, []);
    for (const service of servicesOf(instance.entry))
      this.publications.push(new ManagedPublication(instance, service, this));
  }

  /** It does if a callback is due, or if only the object knows what is published. */
  get needsObject(): boolean {
    const { entry } = this.instance;
    if (entry.callbacks.postRegistration ?? entry.serviceController?.computed) return true;
    for (const { entry: service } of this.publications) {
      if (service.member ?? service.callbacks?.postRegistration) return true;
      if (service.controllers?.some(({ computed }) => computed)) return true;
    }
    const values = configuredValues(entry, this.publications[0]!.config!);
    return entry.properties.some(
      ({ published, computed }, index) => published && computed && values[index] === undefined,
    );
  }

  get loans(): Loans {
    return (this.lent ??= new Loans(this.instance));
  }

  initialValue(field: string, value: unknown): unknown {
    const given = this.controllers().find((each) => each.field === field)?.value;
    // If the field is a property too, that has decided.
    const isProperty = this.instance.entry.properties.some((each) => each.field === field);
    return given === undefined || isProperty ? value : given;
  }

  created(object: object): void {
    const { properties } = this.instance.entry;
    for (const { field, published } of properties)
      if (field && published) watchField(object, field);
    for (const { field } of this.controllers()) watchField(object, field);
    if (properties.length) this.assigned();
  }

  assigned(): void {
    for (const publication of this.publications) publication.isStale = true;
  }

  stopped(): void {
    this.lent?.close();
    this.lent = undefined;
  }

  override describe(): object {
    const { entry, main } = this.instance;
    const serviceController = entry.serviceController && isOn(entry.serviceController, main);
    return { ...super.describe(), serviceController };
  }

  private controllers(): ControllerEntry[] {
    const { serviceController } = this.instance.entry;
    const all = serviceController ? [serviceController] : [];
    for (const { entry } of this.publications)
      if (entry.controllers) all.push(...entry.controllers);
    return all;
  }
}

/** A class of its own, since a handler with `validate` adds steps to each transition. */
class ProvidesMembers extends ManagedProvides {
  /** All are read before any is published, so a failed start has published nothing. */
  validate(): void {
    this.invalidate();
    // A `@Validate` that was told to give up need not have set its members.
    if (!this.instance.isGoingDown) for (const publication of this.publications) publication.read();
  }

  invalidate(): void {
    for (const publication of this.publications) publication.value = undefined;
  }
}
