import { readFileSync } from 'node:fs';

/** Text for HTML or XML. What XML cannot hold at all becomes the replacement character. */
export const escapeMarkup = (text: string): string =>
  text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');

/** A style sheet or the compiled script, with the line ends that a browser would give it. */
export const pageFile = (name: string): string =>
  readFileSync(new URL(`page/${name}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
