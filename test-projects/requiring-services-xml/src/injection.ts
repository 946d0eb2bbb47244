// The three ways to receive a service: a field, callbacks and a constructor parameter.
import type { ServiceReference } from 'ipojo';
import type { Hello, Log } from './services.js';

/** A field always holds a current provider. The instance is invalid while there is none. */
export class FieldConsumer {
  private hello!: Hello;

  greet() {
    return this.hello.getMessage();
  }
}

/** With callbacks, the component keeps track of the service itself. */
export class CallbackConsumer {
  private hello?: Hello;
  modifications = 0;

  bindHello(hello: Hello) {
    this.hello = hello;
  }

  unbindHello() {
    this.hello = undefined;
  }

  /** The bound service's properties have changed. */
  modifiedHello() {
    this.modifications++;
  }

  greet() {
    return this.hello?.getMessage();
  }
}

/** A callback asks for what it needs through its parameters. */
export class Signatures {
  readonly received: string[] = [];

  nothing() {
    this.received.push('a provider');
  }

  service(hello: Hello) {
    this.received.push(hello.getMessage());
  }

  reference(reference: ServiceReference<Hello>) {
    this.received.push(`ranked ${reference.ranking}`);
  }

  both(hello: Hello, reference: ServiceReference<Hello>) {
    this.received.push(`${hello.getMessage()}, ranked ${reference.ranking}`);
  }

  map(hello: Hello, properties: Map<string, unknown>) {
    this.received.push(`${hello.getMessage()} in ${properties.get('language')}`);
  }

  record(hello: Hello, { language }: { language?: string }) {
    this.received.push(`${language}: ${hello.getMessage()}`);
  }
}

/** A constructor parameter receives a proxy, which follows the providers. */
export class ConstructorConsumer {
  constructor(private readonly log: Log) {
    log.write('built');
  }

  work() {
    this.log.write('working');
  }
}

/** A field and callbacks can form one dependency. The field is set before each callback. */
export class MixedConsumer {
  private hello!: Hello;
  readonly events: string[] = [];

  bindHello() {
    this.events.push(`bind, and the field says ${this.hello.getMessage()}`);
  }

  unbindHello() {
    this.events.push(`unbind, and the field says ${this.hello.getMessage()}`);
  }
}

/** No parameter tells the service's type here, so the dependency has to name it. */
export class Notified {
  arrivals = 0;

  bindHello() {
    this.arrivals++;
  }
}

/** A provider is built only when its service is first used. Its binds wait until then. */
export class LazyProvider implements Hello {
  private log!: Log;

  constructor() {
    this.log.write('constructor');
  }

  bindLog() {
    this.log.write('bind');
  }

  getMessage() {
    return 'Hello, at last';
  }
}
