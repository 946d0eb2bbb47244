import { Component } from 'ipojo';
import { Base } from './base.js';
import { say, type Chapter } from './stage.js';

@Component({ name: 'unexported' })
class Derived extends Base {
  async both(pause: () => Promise<void>): Promise<number[]> {
    return [this.store.version(), await this.later(pause)];
  }
}

export const inheritance: Chapter = async (stage) => {
  const { name, object } = stage.container.create(Derived);
  say('inheritance', name, ...(await object!.both(stage.pause)));
};
