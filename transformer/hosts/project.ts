/** A tsconfig project, analysed with the bundled compiler. Each `update` reuses all that it can. */
import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type TS from 'typescript';
import { analyzeProject } from '../analyze/project.js';
import type { ProjectModel } from '../model.js';
import { createCompilerHost, isLibraryFile, ts } from './bundled-compiler.js';

export interface ProjectOptions {
  /** A tsconfig file or its folder. The default is the nearest tsconfig.json. */
  tsconfig?: string;
  /** The XML descriptor. The default is the plugin entry's, else `metadata.xml` if it exists. */
  metadata?: string;
  /** These win over the tsconfig's. */
  compilerOptions?: TS.CompilerOptions;
  /** Which files are woven. The default is those that the compiler would emit. */
  includes?: (file: TS.SourceFile) => boolean;
}

export interface Analysis {
  config: TS.ParsedCommandLine;
  program: TS.Program;
  model: ProjectModel;
}

export function findTsconfig(given: string | undefined): string {
  const isDirectory = given && ts.sys.directoryExists(given);
  const path = given
    ? isDirectory
      ? join(given, 'tsconfig.json')
      : given
    : ts.findConfigFile(process.cwd(), (each) => ts.sys.fileExists(each));
  if (path && ts.sys.fileExists(path)) return resolve(path);
  const where = path
    ? `${resolve(path)} does not exist`
    : `There is no tsconfig.json in ${process.cwd()} or above it`;
  throw new Error(`${where}. Name the project's tsconfig, or run "ipojoc init" to make one.`);
}

export function readTsconfig(path: string, overrides?: TS.CompilerOptions): TS.ParsedCommandLine {
  return ts.getParsedCommandLineOfConfigFile(path, overrides, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
    },
  })!;
}

/** Parsed once for all projects, since no compiler option changes how these files bind. */
const libraryFiles = new Map<string, TS.SourceFile>();

/** Differs after each change to the file. */
function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  // File times are coarse, so a file that was just written can change again within one tick.
  return stats && Date.now() - stats.ctimeMs > 50 ? `${stats.ctimeMs}:${stats.size}` : undefined;
}

export class Project {
  readonly tsconfig: string;
  private readonly parsed = new Map<string, { stamp?: string; file: TS.SourceFile }>();
  private readonly texts = new Map<string, string>();
  private last: Analysis | undefined;

  constructor(private readonly options: ProjectOptions = {}) {
    this.tsconfig = findTsconfig(options.tsconfig);
  }

  get directory(): string {
    return dirname(this.tsconfig);
  }

  /** From the next `update` on, `text` stands in for the file on disk. Undefined ends that. */
  setText(path: string, text: string | undefined): void {
    if (text === undefined) this.texts.delete(resolve(path));
    else this.texts.set(resolve(path), text.replace(/^\uFEFF/, ''));
  }

  /** Reads what has changed on disk and analyses it. */
  update(): Analysis {
    const config = readTsconfig(this.tsconfig, this.options.compilerOptions);
    if (JSON.stringify(config.options) !== JSON.stringify(this.last?.config.options)) {
      this.last = undefined;
      this.parsed.clear();
    }
    const program = ts.createProgram({
      rootNames: config.fileNames,
      options: config.options,
      projectReferences: config.projectReferences,
      configFileParsingDiagnostics: ts.getConfigFileParsingDiagnostics(config),
      host: this.createHost(config.options),
      oldProgram: this.last?.program,
    });
    const model = analyzeProject({
      ts,
      program,
      metadata: this.options.metadata ?? this.metadataOfPlugin(config.options),
      includes: this.options.includes,
      previous: this.last?.model,
    });
    return (this.last = { config, program, model });
  }

  private metadataOfPlugin({ plugins }: TS.CompilerOptions): string | undefined {
    const entries = (plugins ?? []) as ({ transform?: unknown; metadata?: unknown } | null)[];
    const metadata = entries.find((entry) => entry?.transform === 'ipojo/transformer')?.metadata;
    return typeof metadata === 'string' ? resolve(this.directory, metadata) : undefined;
  }

  private createHost(options: TS.CompilerOptions): TS.CompilerHost {
    const host = createCompilerHost(options);
    const read = host.readFile.bind(host);
    host.readFile = (path) => this.texts.get(resolve(path)) ?? read(path);
    const parse = host.getSourceFile.bind(host);
    host.getSourceFile = (path, format, onError) => {
      if (isLibraryFile(path)) {
        const file = libraryFiles.get(path) ?? parse(path, format, onError);
        if (file) libraryFiles.set(path, file);
        return file;
      }
      const known = this.parsed.get(path);
      const moduleFormat = typeof format === 'object' ? format.impliedNodeFormat : undefined;
      const isSameFormat = known?.file.impliedNodeFormat === moduleFormat;
      const stamp = this.texts.has(resolve(path)) ? undefined : stampOf(path);
      if (stamp && isSameFormat && known?.stamp === stamp) return known.file;
      const text = host.readFile(path);
      if (text === undefined) return undefined;
      const file =
        isSameFormat && known?.file.text === text
          ? known.file
          : ts.createSourceFile(path, text, format);
      this.parsed.set(path, { stamp, file });
      return file;
    };
    return host;
  }
}
