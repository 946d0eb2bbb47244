// The three ways to receive a service: a field, callbacks and a constructor parameter.
import {
  Bind,
  Component,
  Instantiate,
  Modified,
  Provides,
  Requires,
  spec,
  Unbind,
  type ServiceReference,
} from 'ipojo';
import type { Hello, Log } from './services.js';

/** A field always holds a current provider. The instance is invalid while there is none. */
@Component
@Instantiate({ name: 'consumer' })
export class FieldConsumer {
  @Requires private hello!: Hello;

  greet() {
    return this.hello.getMessage();
  }
}

/** With callbacks, the component keeps track of the service itself. */
@Component
export class CallbackConsumer {
  private hello?: Hello;
  modifications = 0;

  @Bind bindHello(hello: Hello) {
    this.hello = hello;
  }

  @Unbind unbindHello() {
    this.hello = undefined;
  }

  /** The bound service's properties have changed. */
  @Modified modifiedHello() {
    this.modifications++;
  }

  greet() {
    return this.hello?.getMessage();
  }
}

/** A callback asks for what it needs through its parameters. */
@Component
export class Signatures {
  readonly received: string[] = [];

  @Bind({ id: 'hello' }) nothing() {
    this.received.push('a provider');
  }

  @Bind({ id: 'hello' }) service(hello: Hello) {
    this.received.push(hello.getMessage());
  }

  @Bind({ id: 'hello' }) reference(reference: ServiceReference<Hello>) {
    this.received.push(`ranked ${reference.ranking}`);
  }

  @Bind({ id: 'hello' }) both(hello: Hello, reference: ServiceReference<Hello>) {
    this.received.push(`${hello.getMessage()}, ranked ${reference.ranking}`);
  }

  @Bind({ id: 'hello' }) map(hello: Hello, properties: Map<string, unknown>) {
    this.received.push(`${hello.getMessage()} in ${properties.get('language')}`);
  }

  @Bind({ id: 'hello' }) record(hello: Hello, { language }: { language?: string }) {
    this.received.push(`${language}: ${hello.getMessage()}`);
  }
}

/** A constructor parameter receives a proxy, which follows the providers. */
@Component
export class ConstructorConsumer {
  constructor(private readonly log: Log) {
    log.write('built');
  }

  work() {
    this.log.write('working');
  }
}

/** A field and callbacks can form one dependency. The field is set before each callback. */
@Component
export class MixedConsumer {
  @Requires({ id: 'hello' }) private hello!: Hello;
  readonly events: string[] = [];

  @Bind({ id: 'hello' }) bindHello() {
    this.events.push(`bind, and the field says ${this.hello.getMessage()}`);
  }

  @Unbind({ id: 'hello' }) unbindHello() {
    this.events.push(`unbind, and the field says ${this.hello.getMessage()}`);
  }
}

/** No parameter tells the service's type here, so the dependency has to name it. */
@Component
export class Notified {
  arrivals = 0;

  @Bind({ specification: spec<Hello>() }) bindHello() {
    this.arrivals++;
  }
}

/** A provider is built only when its service is first used. Its binds wait until then. */
@Component
@Provides
export class LazyProvider implements Hello {
  @Requires private log!: Log;

  constructor() {
    this.log.write('constructor');
  }

  @Bind bindLog() {
    this.log.write('bind');
  }

  getMessage() {
    return 'Hello, at last';
  }
}
