// What an optional field gives while there is no provider.
import { Component, Requires } from 'ipojo';
import { MemoryLog, NoServiceError, UpdateInProgressError } from './fallbacks.js';
import type { Authentication, Log } from './services.js';

/** By default, a nullable object. Its methods return 0, false or null, by their declared types. */
@Component
export class WithNullable {
  @Requires({ optional: true }) private log!: Log;

  work() {
    this.log.write('working');
    return [this.log.lineCount(), this.log.isEnabled(), this.log.lastLine()];
  }
}

/** Or `null`. A service that passes the check stays until the method ends. */
@Component
export class WithNull {
  @Requires({ optional: true, nullable: false }) private log!: Log | null;

  work() {
    if (this.log === null) return 'not logged';
    this.log.write('working');
    return 'logged';
  }
}

/** Or an object of a class of your own. */
@Component
export class WithDefault {
  @Requires({ optional: true, defaultImplementation: MemoryLog }) private log!: Log;

  work() {
    this.log.write('working');
    return this.log.lastLine();
  }
}

/** Or nothing: reading the field throws. */
@Component
export class WithException {
  @Requires({ optional: true, exception: NoServiceError }) private log!: Log;

  work() {
    this.log.write('working');
  }
}

/** With a timeout, an async method first waits for a provider to come back. */
@Component
export class WithTimeout {
  @Requires({ optional: true, exception: UpdateInProgressError, timeout: 1000 })
  private authentication!: Authentication;

  async signIn(token: string) {
    return this.authentication.accepts(token);
  }
}
