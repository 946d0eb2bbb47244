// An optional dependency leaves its instance valid when there is no provider.
import type { Hello } from './services.js';

/** Without a provider the field holds a nullable object, whose methods do nothing. */
export class OptionalField {
  private hello!: Hello;

  greet() {
    return this.hello.getMessage();
  }
}

/** Callbacks hear only of real providers, so the component checks before it calls. */
export class OptionalCallbacks {
  private hello?: Hello;

  bindHello(hello: Hello) {
    this.hello = hello;
  }

  unbindHello() {
    this.hello = undefined;
  }

  greet() {
    return this.hello ? this.hello.getMessage() : 'Nobody is here';
  }
}

/** Without a provider the array is empty. */
export class OptionalArray {
  private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }
}

export class OptionalAggregateCallbacks {
  private readonly hellos = new Set<Hello>();

  private bindHello(hello: Hello) {
    this.hellos.add(hello);
  }

  private unbindHello(hello: Hello) {
    this.hellos.delete(hello);
  }

  greet() {
    return [...this.hellos].map((hello) => hello.getMessage());
  }
}
