// Drives the machine's own Chromium: the one on PATH, or the one that CHROMIUM names.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { toolchain } from './packed.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The pages are local, so the browser has no reason to go online. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CHROMIUM ?? candidates.find((each) => existsSync(each));
  if (!path) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  return path;
}

/**
 * Calls `use` with a Playwright page in a new browser, and returns its result. An uncaught error in
 * the page fails the call. `options` are those of Playwright's `newPage`, such as `viewport`.
 */
export async function withPage(use, options = {}) {
  const { chromium } = createRequire(import.meta.url)(
    join(toolchain('browser'), 'playwright-core'),
  );
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  try {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(60_000);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    try {
      const result = await use(page);
      if (!errors.length) return result;
    } catch (error) {
      if (!errors.length) throw error;
      errors.push(error);
    }
    throw new Error(`The page threw:\n${errors.map((error) => error.stack).join('\n')}`);
  } finally {
    await browser.close();
  }
}
