import { Component, Instantiate, Invalidate, Provides, ServiceProperty, Validate } from 'ipojo';
import type { Dictionary } from './dictionary.js';

@Component
@Provides
@Instantiate({ name: 'english' })
export class English implements Dictionary {
  @ServiceProperty readonly language = 'en';
  private words = new Set<string>();

  @Validate open() {
    this.words = new Set('the cat sleeps on a warm roof and dog'.split(' '));
  }

  @Invalidate close() {
    this.words.clear();
  }

  async knows(word: string) {
    return this.words.has(word);
  }
}
