// An optional dependency leaves its instance valid when there is no provider.
import { Bind, Component, Requires, Unbind } from 'ipojo';
import type { Hello } from './services.js';

/** Without a provider the field holds a nullable object, whose methods do nothing. */
@Component
export class OptionalField {
  @Requires({ optional: true }) private hello!: Hello;

  greet() {
    return this.hello.getMessage();
  }
}

/** Callbacks hear only of real providers, so the component checks before it calls. */
@Component
export class OptionalCallbacks {
  private hello?: Hello;

  @Bind({ optional: true }) bindHello(hello: Hello) {
    this.hello = hello;
  }

  @Unbind unbindHello() {
    this.hello = undefined;
  }

  greet() {
    return this.hello ? this.hello.getMessage() : 'Nobody is here';
  }
}

/** Without a provider the array is empty. */
@Component
export class OptionalArray {
  @Requires({ optional: true }) private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }
}

@Component
export class OptionalAggregateCallbacks {
  private readonly hellos = new Set<Hello>();

  @Bind({ aggregate: true, optional: true }) private bindHello(hello: Hello) {
    this.hellos.add(hello);
  }

  @Unbind private unbindHello(hello: Hello) {
    this.hellos.delete(hello);
  }

  greet() {
    return [...this.hellos].map((hello) => hello.getMessage());
  }
}
