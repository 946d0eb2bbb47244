/** What a runtime looks at once and then takes for granted. Only a restart shows it a change. */
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { singleton } from '../../flow/singleton.js';
import { findInstalled, packageJsonIn, upwardsFrom } from '../locate.js';

type PackageJson = Record<string, unknown>;

const FIELDS = ['type', 'name', 'main', 'exports', 'imports'] as const;
export type Field = (typeof FIELDS)[number];

const firstSeen = singleton('node.firstSeen', new Map<string, unknown>());

/** The first value that this process gave for the key. */
function first<T>(key: string, value: T): T {
  if (!firstSeen.has(key)) firstSeen.set(key, value);
  return firstSeen.get(key) as T;
}

/** The folder of the package below `node_modules` that holds a file, if one does. */
export function installedRootOf(path: string): string | undefined {
  const parts = path.split(sep);
  const name = parts.lastIndexOf('node_modules') + 1;
  return name ? parts.slice(0, name + (parts[name]?.startsWith('@') ? 2 : 1)).join(sep) : undefined;
}

/** File times lag behind the clock, so a moment is the end of its millisecond. */
export const now = (): number => Date.now() + 1;

/** File times advance in steps: of up to 10 ms on Linux, and of 16 ms on Windows. */
const LONGEST_TICK = 16;

/** After this, any write counts as made since the moment. */
export async function letFileTimesPass(moment: number): Promise<void> {
  // The clock may have been set back.
  const left = Math.min(moment - now(), 0) + 1 + LONGEST_TICK;
  if (left > 0) await setTimeout(left);
}

export function isWrittenSince(path: string, moment: number): boolean {
  const { ctimeMs = 0, mtimeMs = 0 } = statSync(path, { throwIfNoEntry: false }) ?? {};
  // Deno rounds ctime down to a second. A tool may set mtime to anything.
  return ctimeMs > moment || (mtimeMs > moment && mtimeMs < ctimeMs + 1000);
}

/** Serves one reading of the disk. Each check gives what has changed since its first time. */
export class ReadOnce {
  private readonly packages = new Map<string, PackageJson | undefined>();
  private readonly installed = new Map<string, string | undefined>();
  private readonly visited = new Set<string>();

  /** The nearest package.json. */
  scopeOf(directory: string): PackageJson {
    const parent = dirname(directory);
    return this.packageIn(directory) ?? (parent === directory ? {} : this.scopeOf(parent));
  }

  /** Checks a field of the nearest package.json, and that no nearer one has come or gone. */
  checkScope(directory: string, field: Field): string | undefined {
    const json = this.packageIn(directory);
    const path = join(directory, 'package.json');
    // All of them at once, as the runtime does.
    const fields =
      json && Object.fromEntries(FIELDS.map((key) => [key, JSON.stringify(json[key])]));
    const before = first(path, fields);
    if (!before !== !fields) return `${path} was ${before ? 'removed' : 'added'}`;
    if (before?.[field] !== fields?.[field]) return `"${field}" in ${path} has changed`;
    const parent = dirname(directory);
    return json || parent === directory ? undefined : this.checkScope(parent, field);
  }

  checkLink(path: string, real = realpathSync.native(path)): string | undefined {
    return first(`link ${path}`, real) === real ? undefined : `${path} now leads to ${real}`;
  }

  /** Node remembers that a package had no package.json, and would then ignore its "exports". */
  noteMissing(name: string, directory: string): void {
    for (const each of upwardsFrom(directory))
      first(`missing ${join(each, 'node_modules', name)}`, true);
  }

  checkNeverMissing(link: string): string | undefined {
    return firstSeen.has(`missing ${link}`) ? `${link} was missing earlier` : undefined;
  }

  checkAddon(path: string, hash: string): string | undefined {
    return first(path, hash) === hash ? undefined : `the native addon ${path} has changed`;
  }

  /** An installed package may be shared with the rest of the process, so it is never reloaded. */
  checkInstalled(root: string): string | undefined {
    if (!this.installed.has(root))
      this.installed.set(root, this.checkVersions(root) ?? checkFiles(root));
    return this.installed.get(root);
  }

  private checkVersions(start: string): string | undefined {
    const changes: (string | undefined)[] = [];
    const roots = [start];
    for (const root of roots) {
      if (this.visited.has(root)) continue;
      this.visited.add(root);
      const { name = root, version, dependencies } = this.packageIn(root) ?? {};
      const before = first(`version ${root}`, version);
      if (before !== version) {
        const [title, from, to] = [name, before, version].map(String);
        changes.push(`the installed package "${title}" has changed from ${from} to ${to}`);
      }
      for (const dependency of Object.keys(dependencies ?? {})) {
        const link = findInstalled(dependency, root);
        if (!link) continue;
        const real = realpathSync.native(link);
        changes.push(this.checkLink(link, real));
        roots.push(real);
      }
    }
    return changes.find(Boolean);
  }

  private packageIn(directory: string): PackageJson | undefined {
    if (!this.packages.has(directory)) this.packages.set(directory, packageJsonIn(directory));
    return this.packages.get(directory);
  }
}

/** Finds a patch. To install the same version again is none, and writes package.json too. */
function checkFiles(root: string): string | undefined {
  const isKnown = firstSeen.has(`time ${root}`);
  const since = first(`time ${root}`, now());
  if (!isKnown || isWrittenSince(join(root, 'package.json'), since)) return undefined;
  const folders = [root];
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory() && entry.name !== 'node_modules') folders.push(path);
      else if (/\.([cm]?js|node)$/.test(path) && isWrittenSince(path, since))
        return `${path}, of an installed package, has changed`;
    }
  }
  return undefined;
}
