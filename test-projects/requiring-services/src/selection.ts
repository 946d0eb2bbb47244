// Choosing among providers, by their properties or by name.
import { Bind, Component, Instantiate, Modified, Requires, Unbind } from 'ipojo';
import type { Dictionary, Hello } from './services.js';

@Component
export class FrenchChecker {
  @Requires({ filter: '(language=fr)' }) private dictionary!: Dictionary;

  check(word: string) {
    return this.dictionary.has(word);
  }
}

/** A change of properties is a modification while the filter matches, and a departure after. */
@Component
export class EnglishWatcher {
  readonly events: string[] = [];

  @Bind({ filter: '(language=en)' }) bindDictionary(dictionary: Dictionary) {
    this.events.push(dictionary.has('colour') ? 'bind British' : 'bind American');
  }

  @Unbind unbindDictionary() {
    this.events.push('unbind');
  }

  @Modified modifiedDictionary() {
    this.events.push('modified');
  }
}

/** An instance can replace the filter of a dependency, which it names by its id. */
@Component({ name: 'Translated' })
@Instantiate({ name: 'in-english' })
@Instantiate({ name: 'in-french', config: { 'requires.filters': { greeter: '(language=fr)' } } })
@Instantiate({ name: 'in-german', config: { 'requires.filters': { greeter: '(language=de)' } } })
export class FilteredConsumer {
  @Requires({ id: 'greeter', filter: '(language=en)' }) private hello!: Hello;
  isBound = false;

  @Bind({ id: 'greeter' }) bind() {
    this.isBound = true;
  }

  @Unbind({ id: 'greeter' }) unbind() {
    this.isBound = false;
  }

  greet() {
    return this.hello.getMessage();
  }
}

/** `from` is the provider's instance name, or its `service.pid`. */
@Component
export class LoyalConsumer {
  @Requires({ from: 'french' }) private hello!: Hello;

  greet() {
    return this.hello.getMessage();
  }
}

/** An instance can choose its own provider too. */
@Component({ name: 'Targeted' })
@Instantiate({ name: 'from-anyone' })
@Instantiate({ name: 'from-french', config: { 'requires.from': { greeter: 'french' } } })
@Instantiate({ name: 'from-german', config: { 'requires.from': { greeter: 'german' } } })
export class TargetedConsumer {
  @Requires({ id: 'greeter' }) private hello!: Hello;
  isBound = false;

  @Bind({ id: 'greeter' }) bind() {
    this.isBound = true;
  }

  @Unbind({ id: 'greeter' }) unbind() {
    this.isBound = false;
  }

  greet() {
    return this.hello.getMessage();
  }
}
