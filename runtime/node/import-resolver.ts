/** Finds the file behind an import. Node offers that for `require` alone, with its conditions. */
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isObject } from './manifest-shape.js';
import { kindOfPath } from './text-file.js';

interface Package {
  root: string;
  name?: unknown;
  exports?: unknown;
  imports?: unknown;
}

const IMPORT_CONDITIONS = ['node', 'import', 'module-sync', 'default'];

/** It remembers what it finds, so it serves one reading of the disk. */
export class ImportResolver {
  private readonly packages = new Map<string, Package | undefined>();
  private readonly results = new Map<string, string | undefined>();

  /** The real path, if the file may be edited: it is the package's own, or a linked package's. */
  resolve(specifier: string, importer: string, isRequire: boolean): string | undefined {
    if (isBuiltin(specifier) || /^ipojo(\/|$)/.test(specifier)) return undefined;
    const key = [dirname(importer), specifier, isRequire].join('\0');
    if (!this.results.has(key))
      this.results.set(key, this.editable(specifier, importer, isRequire));
    return this.results.get(key);
  }

  private editable(specifier: string, importer: string, isRequire: boolean): string | undefined {
    try {
      const imported = isRequire ? undefined : this.imported(specifier, importer);
      const isFound = imported !== undefined && kindOfPath(imported) === 'file';
      const path = realpathSync(isFound ? imported : createRequire(importer).resolve(specifier));
      const isInstalled = path.includes(`${sep}node_modules${sep}`);
      const isOwn = () => this.packageAt(dirname(path)) === this.packageAt(dirname(importer));
      return !isInstalled || specifier.startsWith('.') || isOwn() ? path : undefined;
    } catch {
      return undefined; // If it is a real import, Node reports it.
    }
  }

  /** Only where an ES import differs from `require`: URLs, and the maps of a package.json. */
  private imported(specifier: string, importer: string): string | undefined {
    if (/^(\.\.?\/|file:)/.test(specifier)) {
      return fileURLToPath(new URL(specifier, pathToFileURL(importer)));
    }
    const own = this.packageAt(dirname(importer));
    if (specifier.startsWith('#')) return own && lookUp(own.root, own.imports, specifier);

    const [, name = '', subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
    const folders = createRequire(importer).resolve.paths(name) ?? [];
    const installed = folders.map((folder) => join(folder, name)).find(kindOfPath);
    const found = own?.name === name ? own : installed && this.packageAt(installed);
    if (!found) return undefined;
    const { root, exports } = found;
    const hasSubpaths = isObject(exports) && Object.keys(exports)[0]?.startsWith('.');
    return lookUp(root, hasSubpaths ? exports : { '.': exports }, `.${subpath}`);
  }

  private packageAt(root: string): Package | undefined {
    if (!this.packages.has(root)) {
      const path = join(root, 'package.json');
      const parent = dirname(root);
      const found = kindOfPath(path)
        ? { ...(JSON.parse(readFileSync(path, 'utf8').trim()) as object), root }
        : parent === root
          ? undefined
          : this.packageAt(parent);
      this.packages.set(root, found);
    }
    return this.packages.get(root);
  }
}

/** In `exports` or `imports`: the exact key, else the pattern with the longest start. */
function lookUp(root: string, map: unknown, key: string): string | undefined {
  if (!isObject(map)) return undefined;
  const [pattern = key] = Object.keys(key in map ? {} : map)
    .filter((each) => {
      const [start = '', end] = each.split('*');
      return end !== undefined && key.startsWith(start) && key.slice(start.length).endsWith(end);
    })
    .sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length);
  const star = pattern.indexOf('*');
  const matched = key.slice(star, key.length - (pattern.length - star - 1));
  const target = chosen(map[pattern])?.replaceAll('*', () => matched);
  return target && join(root, target);
}

function chosen(target: unknown): string | undefined {
  if (typeof target === 'string') return target;
  const choices = isObject(target)
    ? Object.entries(target).flatMap(([key, each]) =>
        IMPORT_CONDITIONS.includes(key) ? [each] : [],
      )
    : target;
  return Array.isArray(choices) ? choices.map(chosen).find(Boolean) : undefined;
}
