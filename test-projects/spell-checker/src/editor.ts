import { Component, Instantiate, Property, Requires } from 'ipojo';
import type { Checker } from './checker.js';

/** Needs the checker, so it comes and goes with the last dictionary too. */
@Component
@Instantiate({ name: 'editor', config: { text: 'the cat dort sur the toit' } })
export class Editor {
  @Requires private checker!: Checker;
  @Property private text = '';

  /** The text, with each unknown word in brackets. */
  async proofread(): Promise<string> {
    const { languages, unknown } = await this.checker.check(this.text);
    const words = this.text.split(' ').map((word) => (unknown.includes(word) ? `[${word}]` : word));
    return `${words.join(' ')}  (${languages.join(' + ')})`;
  }
}
