/** Node's module hooks, in the part that their synchronous and threaded forms share. */
import { isBuiltin } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isTypeScript } from '../bundler/paths.js';
import { findSource } from './compile.js';

/** The path behind a URL, if it is that of a TypeScript file. */
export function sourcePath(url: string | undefined): string | undefined {
  const path = url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  return path && isTypeScript(path) ? path : undefined;
}

/**
 * For a relative import the compiler is asked first: `x.ts` beats an `x.js` left by some build.
 * For a package Node is, since the compiler would follow its types.
 */
export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

export function resolveSource(specifier: string, parentUrl: string | undefined) {
  const importer = sourcePath(parentUrl);
  if (!importer || isBuiltin(specifier)) return undefined;
  const [, name = '', query = ''] = /^([^?]*)(.*)$/s.exec(specifier)!;
  const path = findSource(name, importer);
  return path ? { url: pathToFileURL(path).href + query, shortCircuit: true } : undefined;
}
