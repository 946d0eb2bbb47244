import { Component, Instantiate, Property, Provides, ServiceProperty } from 'ipojo';
import type { Hello } from './services.js';

/** Each instance publishes one `Hello`, with its language as a service property. */
@Component
@Provides
@Instantiate({ name: 'english' })
export class Greeter implements Hello {
  @ServiceProperty language = 'en';
  @Property message = 'Hello';

  getMessage() {
    return this.message;
  }
}
