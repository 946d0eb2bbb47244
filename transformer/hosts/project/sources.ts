/** Parses each source file once for as long as it stays the same. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type TS from 'typescript';
import type { TypeScript } from '../../model.js';
import { isLibraryFile } from '../bundled-compiler.js';
import { nestedTooDeeply, isStackOverflow } from './overflow.js';

type Format = TS.ScriptTarget | TS.CreateSourceFileOptions;

/** File times are coarse, so a file that was just written can change again within one tick. */
const TICK_MS = 50;

/** Parsed once for all projects, since no compiler option changes how these files bind. */
const libraryFiles = new Map<string, TS.SourceFile>();

export class Sources {
  /** Text that stands in for files on disk, by resolved path. */
  readonly texts = new Map<string, string>();
  private readonly parsed = new Map<string, { stamp?: string; file: TS.SourceFile }>();
  /** The files that the compiler has asked for since `serve`. */
  readonly requested = new Set<string>();

  constructor(private readonly ts: TypeScript) {}

  clear(): void {
    this.parsed.clear();
  }

  /** Makes `host` take its source files from here. */
  serve(host: TS.CompilerHost): void {
    for (const path of this.parsed.keys()) if (!this.requested.has(path)) this.parsed.delete(path);
    this.requested.clear();
    const [read, exists] = [host.readFile.bind(host), host.fileExists.bind(host)];
    host.fileExists = (path) => this.textOf(path) !== undefined || exists(path);
    host.getSourceFile = (path, format) => {
      if (!isLibraryFile(path)) return this.get(path, format, read);
      if (!libraryFiles.has(path))
        libraryFiles.set(path, this.parse(path, read(path) ?? '', format));
      return libraryFiles.get(path);
    };
  }

  private get(path: string, format: Format, read: (path: string) => string | undefined) {
    this.requested.add(path);
    const moduleFormat = typeof format === 'object' ? format.impliedNodeFormat : undefined;
    const earlier = this.parsed.get(path);
    const known = earlier?.file.impliedNodeFormat === moduleFormat ? earlier : undefined;
    const given = this.textOf(path);
    const stamp = given === undefined ? stampOf(path) : undefined;
    if (stamp && known?.stamp === stamp) return known.file;
    const text = given ?? read(path);
    if (text === undefined) return undefined;
    const file = known?.file.text === text ? known.file : this.parse(path, text, format);
    this.parsed.set(path, { stamp, file });
    return file;
  }

  private textOf(path: string): string | undefined {
    return this.texts.size ? this.texts.get(resolve(path)) : undefined;
  }

  private parse(path: string, text: string, format: Format): TS.SourceFile {
    try {
      return this.ts.createSourceFile(path, text, format);
    } catch (error) {
      throw isStackOverflow(error) ? nestedTooDeeply(path, error) : error;
    }
  }
}

/** Differs after each change to the file. */
function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  const isSettled = stats && Date.now() - stats.ctimeMs > TICK_MS;
  return isSettled ? `${stats.ino}:${stats.ctimeMs}:${stats.size}` : undefined;
}
