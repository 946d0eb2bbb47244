// What an optional field gives while there is no provider.
import type { Authentication, Log } from './services.js';

/** By default, a nullable object. Its methods return 0, false or null, by their declared types. */
export class WithNullable {
  private log!: Log;

  work() {
    this.log.write('working');
    return [this.log.lineCount(), this.log.isEnabled(), this.log.lastLine()];
  }
}

/** Or `null`. A service that passes the check stays until the method ends. */
export class WithNull {
  private log!: Log | null;

  work() {
    if (this.log === null) return 'not logged';
    this.log.write('working');
    return 'logged';
  }
}

/** Or an object of a class of your own. */
export class WithDefault {
  private log!: Log;

  work() {
    this.log.write('working');
    return this.log.lastLine();
  }
}

/** Or nothing: reading the field throws. */
export class WithException {
  private log!: Log;

  work() {
    this.log.write('working');
  }
}

/** With a timeout, an async method first waits for a provider to come back. */
export class WithTimeout {
  private authentication!: Authentication;

  async signIn(token: string) {
    return this.authentication.accepts(token);
  }
}
