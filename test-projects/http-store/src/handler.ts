import { Component, Instantiate, Provides, Requires } from 'ipojo';
import type { Store } from './store.js';

export interface Answer {
  /** The store that the request saw before, between and after its two reads. */
  stores: string[];
  records: string[];
}

export interface Handler {
  answer(): Promise<Answer>;
}

@Component
@Provides
@Instantiate({ name: 'handler' })
export class StoreHandler implements Handler {
  @Requires private store!: Store;

  async answer(): Promise<Answer> {
    const before = this.store.name();
    const first = await this.store.read();
    const between = this.store.name();
    const second = await this.store.read();
    return { stores: [before, between, this.store.name()], records: [first, second] };
  }
}
