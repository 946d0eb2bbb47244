import { Component, Property, Requires, Validate } from 'ipojo';
import type { Store } from './services.js';
import { say, type Chapter } from './stage.js';

// `experimentalDecorators` refuses a decorator on a #name, although ipojo erases it.
/* eslint-disable @typescript-eslint/ban-ts-comment, no-unused-private-class-members */
@Component
export class Secretive {
  // @ts-ignore
  @Requires #store!: Store;
  // @ts-ignore
  @Property({ name: 'prefix' }) #prefix = 'default';

  // @ts-ignore
  @Validate #start(): void {
    say('#private', this.reveal());
  }

  reveal(): string {
    return `${this.#prefix}-${this.#store.version()}`;
  }
}

export const privateMembers: Chapter = (stage) => {
  const { object } = stage.container.create(Secretive, { prefix: 'configured' });
  stage.swap();
  say('#private after a swap', object!.reveal());
};
