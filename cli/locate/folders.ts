import { dirname, join } from 'node:path';
import { kindOfPath } from '../../runtime/node/text-file.js';

/** A folder, then each one above it. */
export function upwardsFrom(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...upwardsFrom(parent)];
}

/** Where a package, or a path inside one, is installed. Its `exports` play no part. */
export function findInstalled(specifier: string, from: string): string | undefined {
  const name = /^(@[^/]+\/)?[^./@][^/]*/.exec(specifier)?.[0];
  if (!name) return undefined;
  const home = upwardsFrom(from).find((each) => kindOfPath(join(each, 'node_modules', name)));
  return home && join(home, 'node_modules', specifier);
}
