// The components of bench/components/, which most cases share.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BENCH, range, sized } from '../harness/settings.js';
import { buildProject, importFrom } from '../harness/workspace.js';

/** How many renamed copies of calls.ts there are, each with its own classes and interface. */
export const COPIES = sized(50, 3);

export function buildComponents() {
  const folder = join(BENCH, 'components');
  const files = Object.fromEntries(
    readdirSync(folder).map((name) => [`src/${name}`, readFileSync(join(folder, name), 'utf8')]),
  );
  for (const copy of range(COPIES))
    files[`src/calls${copy}.ts`] = files['src/calls.ts'].replace(/[Aa]dder|Caller/g, `$&${copy}`);
  buildProject('components', files);
}

export const importWoven = (name) => importFrom('components', `dist/${name}.js`);

export const newContainer = async () => (await importWoven('container')).strictContainer();
