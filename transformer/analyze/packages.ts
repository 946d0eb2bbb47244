import { basename, dirname, join, resolve } from 'node:path';
import {
  FORMAT_VERSION,
  MANIFEST_FILE,
  type ClassEntry,
  type Manifest,
} from '../../runtime/manifest.js';
import type { TypeScript } from '../model.js';

export interface Package {
  name: string;
  root: string;
  /** Its package.json's `main`. */
  main?: string;
}

/** The name of a project that has no package.json, or none with a name. */
const UNNAMED = 'app';

/** A file's name without its folder and extensions, which its source, types and output share. */
export const stemOf = (file: string): string => basename(file).replace(/(\.d)?\.[cm]?[jt]sx?$/, '');

/** Which package each file belongs to, and what other packages' manifests say. */
export class Packages {
  readonly project: Package;
  private readonly byDirectory = new Map<string, Package | undefined>();
  private readonly manifests = new Map<string, Manifest | undefined>();

  constructor(
    private readonly ts: TypeScript,
    projectDirectory: string,
  ) {
    this.project = this.find(resolve(projectDirectory)) ?? {
      name: UNNAMED,
      root: resolve(projectDirectory),
    };
  }

  of(file: string): Package {
    return this.find(dirname(resolve(file))) ?? this.project;
  }

  /** The manifest that was built with a declaration file. Throws if it cannot be used. */
  manifestFor(declarationFile: string): Manifest | undefined {
    const { root, main } = this.of(declarationFile);
    const directories: string[] = [];
    for (let at = dirname(resolve(declarationFile)); at.startsWith(root); at = dirname(at)) {
      directories.push(at);
      if (at === dirname(at)) break;
    }
    // With `declarationDir`, the manifest is beside the JavaScript instead.
    directories.push(
      ...[dirname(main ?? '.'), 'dist', 'lib', 'build', 'out'].map((name) => join(root, name)),
    );
    return directories.map((directory) => this.manifestIn(directory)).find(Boolean);
  }

  entryFor(declarationFile: string, className: string): ClassEntry | undefined {
    const manifest = this.manifestFor(declarationFile);
    if (!manifest) return undefined;
    const named = [...manifest.components, ...manifest.bases].filter(
      (entry) => entry.className === className,
    );
    return named.find(({ module }) => stemOf(module) === stemOf(declarationFile)) ?? named[0];
  }

  private manifestIn(directory: string): Manifest | undefined {
    if (this.manifests.has(directory)) return this.manifests.get(directory);
    const text = this.ts.sys.readFile(join(directory, MANIFEST_FILE));
    const manifest = text === undefined ? undefined : (JSON.parse(text) as Manifest);
    if (manifest && !(manifest.formatVersion <= FORMAT_VERSION)) {
      throw new Error(`its format is version ${manifest.formatVersion}`);
    }
    this.manifests.set(directory, manifest);
    return manifest;
  }

  private find(directory: string): Package | undefined {
    if (!this.byDirectory.has(directory)) {
      const parent = dirname(directory);
      this.byDirectory.set(
        directory,
        this.read(directory) ?? (parent === directory ? undefined : this.find(parent)),
      );
    }
    return this.byDirectory.get(directory);
  }

  /** A package.json without a name, such as `{ "type": "commonjs" }`, starts no package. */
  private read(root: string): Package | undefined {
    const path = join(root, 'package.json');
    const text = this.ts.sys.readFile(path);
    if (text === undefined) return undefined;
    const { name, main } = (this.ts.parseConfigFileTextToJson(path, text).config ?? {}) as Record<
      string,
      unknown
    >;
    return typeof name === 'string' && name
      ? { name, root, main: typeof main === 'string' ? main : undefined }
      : undefined;
  }
}
