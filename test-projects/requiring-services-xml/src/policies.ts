// How a dependency reacts when providers come and go. The default policy is `dynamic`.
import type { ServiceReference } from 'ipojo';
import type { Hello } from './services.js';

/** Keeps the providers that it began with. If one leaves, it is invalid until it is restarted. */
export class StaticConsumer {
  private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }
}

/** Has the provider with the highest `service.ranking` first. */
export class RankedConsumer {
  private hellos!: Hello[];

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
export class SortedConsumer {
  private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }
}
