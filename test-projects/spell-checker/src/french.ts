import { Component, Invalidate, Provides, ServiceProperty, Validate } from 'ipojo';
import type { Dictionary } from './dictionary.js';

/** Without `@Instantiate` it has no instance until somebody creates one. */
@Component
@Provides
export class French implements Dictionary {
  @ServiceProperty readonly language = 'fr';
  private words = new Set<string>();

  @Validate open() {
    this.words = new Set('le chat dort sur un toit chaud et chien'.split(' '));
  }

  @Invalidate close() {
    this.words.clear();
  }

  async knows(word: string) {
    return this.words.has(word);
  }
}
