import { dirname, join, relative, resolve } from 'node:path';
import {
  FORMAT_VERSION,
  MANIFEST_FILE,
  type ClassEntry,
  type Manifest,
  type RemoteEntry,
} from '../../runtime/model/manifest.js';
import { WOVEN_ENTRY, type TypeScript } from '../model.js';
import { portablePath } from './portable-path.js';
import { remember } from './remember.js';

export interface Package {
  name: string;
  root: string;
  /** Its package.json's `main`. */
  main?: string;
  version?: string;
}

/** The name of a project that has no package.json, or none with a name. */
const UNNAMED = 'app';

/** With `declarationDir` the manifest is not beside the types, but beside the JavaScript. */
const USUAL_OUTPUT_DIRECTORIES = ['dist', 'lib', 'build', 'out'];

const TYPE_EXTENSIONS = ['.d.ts', '.d.mts', '.d.cts'];
const CODE_EXTENSIONS = ['.js', '.mjs', '.cjs', '.jsx'];

/** A path without its extensions, which a module's types and its JavaScript share. */
const stemOf = (path: string): string =>
  path.replaceAll('\\', '/').replace(/(\.d)?\.[cm]?[jt]sx?$/, '');

/** Which package each file belongs to, and what other packages' manifests say. */
export class Packages {
  readonly project: Package;
  private readonly byPath = new Map<string, Package | undefined>();
  private readonly pathsInProject = new Map<string, string>();
  private readonly manifestDirectories = new Map<string, string | undefined>();
  private readonly manifests = new Map<string, Partial<Manifest> | undefined>();
  private readonly entries = new Map<string, ClassEntry[]>();

  constructor(
    private readonly ts: TypeScript,
    projectDirectory: string,
  ) {
    const root = resolve(projectDirectory);
    this.project = this.find(root) ?? { name: UNNAMED, root };
  }

  of(file: string): Package {
    return remember(this.byPath, file, () => this.find(dirname(resolve(file)))) ?? this.project;
  }

  pathInProject(file: string): string {
    return remember(this.pathsInProject, file, () => portablePath(this.project.root, file));
  }

  /** The package at `root`, or the library whose types it holds. The platform's types have none. */
  implementationAt(root: string): Package | undefined {
    const found = this.find(root);
    if (/^(@types\/node|typescript|@typescript\/.*)$/.test(found?.name ?? '')) return undefined;
    if (!found?.name.startsWith('@types/')) return found;
    const name = found.name.slice('@types/'.length).replace(/^(.+)__/, '@$1/');
    for (let home = this.project.root; ; home = dirname(home)) {
      const library = this.readPackage(join(home, 'node_modules', name));
      if (library || home === dirname(home)) return library;
    }
  }

  hasManifest(declarationFile: string): boolean {
    return this.manifestDirectoryFor(declarationFile) !== undefined;
  }

  /** What the manifest that was built with a declaration file says. Throws if it cannot be used. */
  entryFor(declarationFile: string, className: string): ClassEntry | undefined {
    return this.entriesFor(declarationFile, className)[0];
  }

  /** The class's own entry, then the further components that a descriptor has made of it. */
  entriesFor(declarationFile: string, className: string): ClassEntry[] {
    const directory = this.manifestDirectoryFor(declarationFile);
    if (!directory) {
      if (this.isWoven(declarationFile, className)) throw new Error(`${MANIFEST_FILE} is missing`);
      return [];
    }
    const named = this.entriesIn(directory).filter((entry) => entry.className === className);
    const own = this.moduleOfTypes(declarationFile, directory);
    const hasTypesOfItsOwn = ({ module }: ClassEntry) =>
      own && this.exists(join(own.typesRoot, stemOf(module)), TYPE_EXTENSIONS);
    const inModule = named.filter(({ module }) => stemOf(module) === own?.module);
    // A bundler may have gathered the package's types in one file.
    return inModule.length ? inModule : named.filter((entry) => !hasTypesOfItsOwn(entry));
  }

  /** Those of the manifest in which `entryFor` has found a class. */
  aliasesFor(declarationFile: string): Map<string, string[]> {
    const { aliases = {} } = this.readManifest(this.manifestDirectoryFor(declarationFile)!) ?? {};
    return new Map(Object.entries(aliases));
  }

  /** What the manifests that have been read so far say of a specification's methods. */
  remoteEntry(specification: string): RemoteEntry | undefined {
    return [...this.manifests.values()]
      .map((manifest) => manifest?.remote ?? {})
      .find((entries) => Object.hasOwn(entries, specification))?.[specification];
  }

  /** The module in `outputDirectory` that a declaration file describes, such as `util/index`. */
  private moduleOfTypes(declarationFile: string, outputDirectory: string) {
    return this.directoriesAround(declarationFile)
      .map((typesRoot) => ({ typesRoot, module: stemOf(relative(typesRoot, declarationFile)) }))
      .findLast(({ module }) => this.exists(join(outputDirectory, module), CODE_EXTENSIONS));
  }

  private manifestDirectoryFor(declarationFile: string): string | undefined {
    return remember(this.manifestDirectories, dirname(declarationFile), () => {
      const { root, main = '.' } = this.of(declarationFile);
      const outputs = [dirname(main), ...USUAL_OUTPUT_DIRECTORIES].map((name) => join(root, name));
      return [...this.directoriesAround(declarationFile), ...outputs].find((directory) =>
        this.ts.sys.fileExists(join(directory, MANIFEST_FILE)),
      );
    });
  }

  /** From a file's own directory up to the root of its package. */
  private directoriesAround(file: string): string[] {
    const { root } = this.of(file);
    let directory = dirname(resolve(file));
    const directories = [directory];
    while (directory.startsWith(root) && directory !== root) {
      directories.push((directory = dirname(directory)));
    }
    return directories;
  }

  private exists(stem: string, extensions: string[]): boolean {
    return extensions.some((extension) => this.ts.sys.fileExists(stem + extension));
  }

  private entriesIn(directory: string): ClassEntry[] {
    return remember(this.entries, directory, () => {
      const { formatVersion, components, bases } = this.readManifest(directory) ?? {};
      if (formatVersion && formatVersion > FORMAT_VERSION) {
        throw new Error(`its format is version ${formatVersion}`);
      }
      // A class that is several components passes on only its entry among the bases.
      if (Array.isArray(components) && Array.isArray(bases)) return [...bases, ...components];
      throw new Error(`${join(directory, MANIFEST_FILE)} is damaged`);
    });
  }

  private readManifest(directory: string): Partial<Manifest> | undefined {
    return remember(this.manifests, directory, () => {
      try {
        return JSON.parse(this.ts.sys.readFile(join(directory, MANIFEST_FILE)) ?? '') as Manifest;
      } catch {
        return undefined;
      }
    });
  }

  private isWoven(declarationFile: string, className: string): boolean {
    const code = this.ts.sys.readFile(declarationFile.replace(/\.d\.([cm]?)ts$/, '.$1js')) ?? '';
    const calls = ['declare', 'define'].map((name) => `.${name}(${className},`);
    return code.includes(WOVEN_ENTRY) && calls.some((call) => code.includes(call));
  }

  private find(directory: string): Package | undefined {
    return remember(this.byPath, directory, () => {
      const parent = dirname(directory);
      return this.readPackage(directory) ?? (parent === directory ? undefined : this.find(parent));
    });
  }

  /** A package.json without a name, such as `{ "type": "commonjs" }`, starts no package. */
  private readPackage(root: string): Package | undefined {
    const path = join(root, 'package.json');
    const text = this.ts.sys.readFile(path);
    if (text === undefined) return undefined;
    const fields: unknown = this.ts.parseConfigFileTextToJson(path, text).config;
    const { name, main, version } = (fields ?? {}) as Record<string, unknown>;
    if (typeof name !== 'string' || !name) return undefined;
    const ifText = (value: unknown) => (typeof value === 'string' ? value : undefined);
    return { name, root, main: ifText(main), version: ifText(version) };
  }
}
