import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Folder } from './folder.js';
import { JsonFile } from './json-file.js';

const SCRIPT_EXTENSIONS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'];

/** What a folder with a package.json and a tsconfig.json says of its toolchain. */
export class Project {
  readonly packageJson: JsonFile;
  readonly tsconfig: JsonFile;

  constructor(readonly folder: Folder) {
    this.packageJson = new JsonFile(folder, 'package.json');
    this.tsconfig = new JsonFile(folder, 'tsconfig.json');
  }

  get scripts(): string[] {
    return Object.values(this.packageJson.get('scripts') ?? {}).map(String);
  }

  /** The major version of its TypeScript: the installed one, else the one that it asks for. */
  get typescriptMajor(): number | undefined {
    const installed = this.installed('typescript');
    const version = installed
      ? (JSON.parse(readFileSync(installed, 'utf8')) as { version: string }).version
      : this.rangeOf('typescript');
    return Number(/^[\^~=]?(\d+)/.exec(String(version))?.[1]) || undefined;
  }

  uses(name: string): boolean {
    return this.rangeOf(name) !== undefined;
  }

  /** The package.json of an installed package. */
  installed(name: string): string | undefined {
    for (let directory = this.folder.path; ; directory = dirname(directory)) {
      const path = join(directory, 'node_modules', name, 'package.json');
      if (existsSync(path)) return path;
      if (dirname(directory) === directory) return undefined;
    }
  }

  /** Such as `vite.config.ts`. */
  configOf(tool: string): string | undefined {
    const names = SCRIPT_EXTENSIONS.map((extension) => `${tool}.config.${extension}`);
    return names.find((name) => this.folder.has(name));
  }

  private rangeOf(name: string): unknown {
    return ['dependencies', 'devDependencies', 'peerDependencies']
      .map((kind) => this.packageJson.get(kind, name))
      .find((range) => range !== undefined);
  }
}
