import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.js';

/** The fenced blocks of a page. In "```ts src/main.ts", `language` is ts and `label` the rest. */
export function codeBlocks(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^```(\w*) *(.*)\n([^]*?)^```$/gm)].map(([, language, label, code]) => ({
    language,
    label,
    code,
  }));
}
