import type { HandledInstance, Handler, HandlerFactory } from '../../instance/handler.js';
import { configuredValues, serviceProperties } from '../../model/configuration.js';
import type { InstanceState } from '../../model/description.js';
import { isOn, storageOf, watchField, type Fields } from '../../model/fields.js';
import { servicesOf, type ControllerEntry, type ProvidesEntry } from '../../model/manifest.js';
import type { Configuration } from '../../model/types.js';
import type { Party } from '../../registry/party.js';
import { Loans } from './loans.js';
import { Publication, type Publisher } from './publication.js';

/** `@Provides`, `@ServiceController`, the registration callbacks, and publishing properties. */
export const provides: HandlerFactory = (instance) => {
  const services = servicesOf(instance.entry);
  if (!services.length) return undefined;
  return new (services.some(({ member }) => member) ? ProvidesMembers : Provides)(
    instance,
    services,
  );
};

class Provides implements Handler, Publisher {
  readonly name = 'provides';
  protected readonly publications: readonly Publication[];
  private config: Configuration | undefined;
  private loans: Loans | undefined;

  constructor(
    readonly instance: HandledInstance,
    services: ProvidesEntry[],
  ) {
    this.publications = services.map((entry) => new Publication(this, entry));
  }

  /** It does if a callback is due, or if only the object knows what is published. */
  get needsObject(): boolean {
    const { entry } = this.instance;
    if (entry.callbacks.postRegistration ?? entry.serviceController?.computed) return true;
    for (const { entry: service } of this.publications) {
      if (service.member ?? service.callbacks?.postRegistration) return true;
      if (service.controllers?.some(({ computed }) => computed)) return true;
    }
    if (!entry.properties.length) return false;
    const values = configuredValues(entry, this.config!);
    return entry.properties.some(
      ({ published, computed }, index) => published && computed && values[index] === undefined,
    );
  }

  lendTo(consumer: Party): object | undefined {
    return (this.loans ??= new Loans(this.instance)).objectFor(consumer);
  }

  configure(config: Configuration): () => void {
    return () => {
      this.config = config;
      this.assigned();
    };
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

  stateChanged(state: InstanceState): void {
    if (state === 'invalidating') for (const each of this.publications) each.withdraw();
  }

  stopped(): void {
    this.loans?.close();
    this.loans = undefined;
  }

  step(): boolean {
    const { instance } = this;
    if (instance.state !== 'valid' || instance.isGoingDown) return false;
    for (const publication of this.publications) if (publication.update()) return true;
    return false;
  }

  describe(): object {
    const { entry, main } = this.instance;
    const [provides, ...alsoProvides] = this.publications.map((each) => each.describe());
    return {
      serviceController: entry.serviceController && isOn(entry.serviceController, main),
      provides,
      ...(alsoProvides.length && { alsoProvides }),
    };
  }

  propertiesOf(service: ProvidesEntry): Fields {
    const { entry, main } = this.instance;
    const config = this.config ?? this.instance.config;
    const values = configuredValues(entry, config);
    const current = entry.properties.map(({ field, value }, index) =>
      main && field ? (main as Fields)[storageOf(main, field)] : (values[index] ?? value),
    );
    return serviceProperties(entry, service, { config, values }, current);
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
class ProvidesMembers extends Provides {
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
