// Choosing among providers, by their properties or by name.
import type { Dictionary, Hello } from './services.js';

export class FrenchChecker {
  private dictionary!: Dictionary;

  check(word: string) {
    return this.dictionary.has(word);
  }
}

/** A change of properties is a modification while the filter matches, and a departure after. */
export class EnglishWatcher {
  readonly events: string[] = [];

  bindDictionary(dictionary: Dictionary) {
    this.events.push(dictionary.has('colour') ? 'bind British' : 'bind American');
  }

  unbindDictionary() {
    this.events.push('unbind');
  }

  modifiedDictionary() {
    this.events.push('modified');
  }
}

/** An instance can replace the filter of a dependency, which it names by its id. */
export class FilteredConsumer {
  private hello!: Hello;
  isBound = false;

  bind() {
    this.isBound = true;
  }

  unbind() {
    this.isBound = false;
  }

  greet() {
    return this.hello.getMessage();
  }
}

/** `from` is the provider's instance name, or its `service.pid`. */
export class LoyalConsumer {
  private hello!: Hello;

  greet() {
    return this.hello.getMessage();
  }
}

/** An instance can choose its own provider too. */
export class TargetedConsumer {
  private hello!: Hello;
  isBound = false;

  bind() {
    this.isBound = true;
  }

  unbind() {
    this.isBound = false;
  }

  greet() {
    return this.hello.getMessage();
  }
}
