/**
 * What a program and its analysis rest on besides source text: package.json files, other packages'
 * manifests, and the paths at which an import was looked for in vain.
 */
import { existsSync } from 'node:fs';
import type TS from 'typescript';

export class Lookups {
  private readonly contents = new Map<string, string | undefined>();
  private readonly missing = new Set<string>();

  constructor(private readonly sys: TS.System) {}

  get paths(): string[] {
    return [...this.contents.keys(), ...this.missing];
  }

  readFile(path: string, encoding?: string): string | undefined {
    const text = this.sys.readFile(path, encoding);
    this.contents.set(path, text);
    return text;
  }

  /** Makes `host` note here what it looks up. */
  observe(host: TS.CompilerHost): void {
    const noting = (exists: (path: string) => boolean) => (path: string) => {
      if (exists(path)) return true;
      if (!existsSync(path)) this.missing.add(path);
      return false;
    };
    host.readFile = (path) => this.readFile(path);
    host.fileExists = noting(host.fileExists.bind(host));
    host.directoryExists = noting((path) => this.sys.directoryExists(path));
  }

  /** Whether any of them would now give another answer. */
  haveChanged(): boolean {
    for (const [path, text] of this.contents) if (this.sys.readFile(path) !== text) return true;
    for (const path of this.missing) if (existsSync(path)) return true;
    return false;
  }

  forget(path: string): void {
    this.contents.delete(path);
  }

  clear(): void {
    this.contents.clear();
    this.missing.clear();
  }
}
