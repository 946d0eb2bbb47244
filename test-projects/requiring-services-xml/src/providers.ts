import type { Hello } from './services.js';

/** Each instance publishes one `Hello`, with its language as a service property. */
export class Greeter implements Hello {
  language = 'en';
  message = 'Hello';

  getMessage() {
    return this.message;
  }
}
