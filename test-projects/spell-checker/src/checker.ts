import { Component, Instantiate, Provides, Requires } from 'ipojo';
import type { Dictionary } from './dictionary.js';

export interface Report {
  languages: string[];
  unknown: string[];
}

export interface Checker {
  check(text: string): Promise<Report>;
}

/** Valid, and published, while there is at least one dictionary. */
@Component
@Provides
@Instantiate({ name: 'checker' })
export class SpellChecker implements Checker {
  @Requires private dictionaries!: Dictionary[];

  // One call keeps the same dictionaries across every `await`, even if one leaves meanwhile.
  async check(text: string): Promise<Report> {
    const unknown: string[] = [];
    for (const word of text.split(' ')) {
      const answers = await Promise.all(this.dictionaries.map((each) => each.knows(word)));
      if (!answers.includes(true)) unknown.push(word);
    }
    return { languages: this.dictionaries.map(({ language }) => language), unknown };
  }
}
