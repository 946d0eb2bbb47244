/** The console's syntax: words, quotes, and `key=value` settings. */
import { printable } from '../terminal.js';

export interface Word {
  text: string;
  /** The word as it was typed, with its quotes. */
  raw: string;
}

const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/y;
/** These configuration keys hold a map, whose entries can be set one at a time. */
const MAP_ENTRY = /^(requires\.(?:filters|from))\.(.+)$/s;

/** Splits at white space, except within quotes, JSON or a filter's parentheses. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  for (let at = 0; at < line.length; at++) {
    const start = at;
    let text = '';
    let depth = 0;
    while (at < line.length && (depth > 0 || !/\s/.test(line[at]!))) {
      const character = line[at]!;
      if (character === '"' || (character === "'" && !depth)) {
        QUOTED.lastIndex = at;
        const quoted = QUOTED.exec(line)?.[0];
        if (!quoted) throw new Error(`The quote at column ${at + 1} is not closed.`);
        text += depth ? quoted : unquote(quoted);
        at += quoted.length;
        continue;
      }
      if ('{[('.includes(character)) depth++;
      else if ('}])'.includes(character) && depth) depth--;
      text += character;
      at++;
    }
    if (at > start) words.push({ text, raw: line.slice(start, at) });
  }
  return words;
}

/** The spelling of a name that `splitWords` reads back. */
export const quoteWord = (text: string): string =>
  /^[\p{L}\p{N}_@#./:<>,$-]+$/u.test(text) ? text : printable(JSON.stringify(text));

/** `base` with the changes that `key=value` words and JSON objects make. `null` removes a key. */
export function applySettings(base: object, words: Word[]): Record<string, unknown> {
  const config = new Map<string, unknown>(Object.entries(base));
  for (const [key, value] of words.flatMap(settingsIn)) {
    const [, map, id] = MAP_ENTRY.exec(key) ?? [];
    if (map) config.set(map, withoutNulls({ ...(config.get(map) as object), [id!]: value }));
    else config.set(key, value);
  }
  return withoutNulls(Object.fromEntries(config));
}

const withoutNulls = (record: object) =>
  Object.fromEntries<unknown>(Object.entries(record).filter(([, value]) => value !== null));

function settingsIn({ text, raw }: Word): [string, unknown][] {
  if (text.startsWith('{')) return Object.entries(parseJson(text) as object);
  const split = text.indexOf('=');
  if (split < 1) throw new Error(`Write a setting as key=value or as a JSON object, not ${raw}.`);
  const value = text.slice(split + 1);
  return [[text.slice(0, split), /["']$/.test(raw) ? value : literal(value)]];
}

/** Text that would change on the way, such as `1.10` or `{a, b}`, is left for the property to convert. */
function literal(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' || JSON.stringify(value) === text ? value : text;
  } catch {
    return text;
  }
}

const unquote = (quoted: string): string =>
  quoted.startsWith("'") ? quoted.slice(1, -1) : (parseJson(quoted) as string);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`${text} is not valid JSON.`, { cause });
  }
}
