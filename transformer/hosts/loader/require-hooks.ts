/** Teaches `require` TypeScript, through the internals that every such loader relies on. */
import Module from 'node:module';
import { isTypeScript } from '../bundler/paths.js';
import { compile, findSource, formatOf } from './compile.js';
import { isRelative } from './hooks.js';

interface Internals {
  _extensions: Record<string, (module: Compilable, path: string) => void>;
  _resolveFilename: (
    specifier: string,
    parent?: { filename?: string },
    ...rest: unknown[]
  ) => string;
}

interface Compilable {
  _compile(code: string, path: string, format: string): void;
}

export function hookRequire(): void {
  const internals = Module as unknown as Internals;
  for (const extension of ['.ts', '.tsx', '.cts', '.mts'])
    internals._extensions[extension] = (module, path) =>
      module._compile(compile(path), path, formatOf(path));

  const next = internals._resolveFilename.bind(Module);
  internals._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename;
    const find = () => importer && isTypeScript(importer) && findSource(specifier, importer);
    try {
      return (isRelative(specifier) && find()) || next(specifier, parent, ...rest);
    } catch (error) {
      const found = find();
      if (found) return found;
      throw error;
    }
  };
}
