// Depending on every provider of a service.
import type { ServiceList } from 'ipojo';
import type { Hello } from './services.js';

/** An array makes the dependency an aggregate. */
export class ArrayConsumer {
  private hellos!: Hello[];

  greet() {
    return this.hellos.map((hello) => hello.getMessage());
  }

  /** A method sees the same services from start to end, whatever happens meanwhile. */
  async greetTwice(pause: Promise<void>) {
    const before = this.greet();
    await pause;
    return [before, this.greet()];
  }
}

/** So does a collection. Naming the specification is allowed, though the type tells it. */
export class ListConsumer {
  private hellos!: ServiceList<Hello>;

  greet() {
    return [...this.hellos].map((hello) => hello.getMessage());
  }
}

export class SetConsumer {
  private hellos!: Set<Hello>;

  greet() {
    return [...this.hellos].map((hello) => hello.getMessage());
  }
}

/** A callback takes one service at a time, so the dependency has to say that it wants them all. */
export class AggregateCallbacks {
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
