// How a dependency reacts when providers come and go. The default policy is `dynamic`.
import { BindingPolicy, Component, Requires, type ServiceReference } from 'ipojo';
import type { Hello } from './services.js';

/** Keeps the providers that it began with. If one leaves, it is invalid until it is restarted. */
@Component
export class StaticConsumer {
  @Requires({ policy: BindingPolicy.STATIC }) private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }
}

/** Has the provider with the highest `service.ranking` first. */
@Component
export class RankedConsumer {
  @Requires({ policy: BindingPolicy.DYNAMIC_PRIORITY }) private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }
}

export class ByLanguage {
  compare(a: ServiceReference, b: ServiceReference) {
    return String(a.getProperty('language')).localeCompare(String(b.getProperty('language')));
  }
}

/** A comparator takes the place of the ranking. */
@Component
export class SortedConsumer {
  @Requires({ policy: BindingPolicy.DYNAMIC_PRIORITY, comparator: ByLanguage })
  private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }
}
