// Handing a dependency to an object that is no component.
import { Component, Requires, type ServiceList } from 'ipojo';
import type { Hello } from './services.js';

export class Receptionist {
  constructor(readonly hello: Hello) {}

  welcome(guest: string) {
    return `${this.hello.getMessage()}, ${guest}`;
  }
}

/** A field's value is a proxy, and a collection is live, so both follow the providers anywhere. */
@Component
export class Hotel {
  @Requires private hello!: Hello;
  @Requires private hellos!: ServiceList<Hello>;

  hire() {
    return new Receptionist(this.hello);
  }

  languages() {
    return this.hellos;
  }
}

/** Without a proxy the field holds the service itself, and whoever is given it keeps that one. */
@Component
export class Hostel {
  @Requires({ proxy: false }) private hello!: Hello;

  hire() {
    return new Receptionist(this.hello);
  }
}
