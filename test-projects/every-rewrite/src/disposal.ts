import { Component, Requires } from 'ipojo';
import type { Store } from './services.js';
import { say, type Chapter } from './stage.js';

@Component
export class Disposer {
  @Requires private store!: Store;

  async run(pause: () => Promise<void>): Promise<number[]> {
    const seen = [this.store.version()];
    {
      await using resource = { version: this.store.version(), [Symbol.asyncDispose]: pause };
      seen.push(resource.version);
    }
    return [...seen, this.store.version()];
  }
}

export const disposal: Chapter = async (stage) => {
  const object = stage.start(Disposer);
  say(
    'await using',
    ...(await object.run(stage.pause)),
    'then',
    ...(await object.run(stage.pause)),
  );
};
