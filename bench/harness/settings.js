import { join } from 'node:path';

export const BENCH = join(import.meta.dirname, '..');
export const ROOT = join(BENCH, '..');
export const IPOJOC = join(ROOT, 'dist/esm/cli/main.js');

export const isSmoke = process.argv.includes('--smoke');

/** Picks the real size of something, or its tiny stand-in for `--smoke`. */
export const sized = (full, tiny) => (isSmoke ? tiny : full);

/** Where the generated projects are written and built. */
export const WORKSPACE = join(BENCH, 'dist', sized('full', 'smoke'));

export const range = (length) => Array.from({ length }, (_, index) => index);
