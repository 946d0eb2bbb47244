import { Requires, Validate } from 'ipojo';
import type { Store } from './services.js';
import { say } from './stage.js';

export abstract class Base {
  @Requires protected store!: Store;

  @Validate protected start(): void {
    say('inherited callback', this.store.label);
  }

  async later(pause: () => Promise<void>): Promise<number> {
    await pause();
    return this.store.version();
  }
}
