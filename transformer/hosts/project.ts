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
  /** The XML descriptor. The default is `metadata.xml` beside the tsconfig, if it exists. */
  metadata?: string;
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

export function readTsconfig(path: string): TS.ParsedCommandLine {
  return ts.getParsedCommandLineOfConfigFile(path, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
    },
  })!;
}

/** Parsed once for all projects, since no compiler option changes how these files bind. */
const libraryFiles = new Map<string, TS.SourceFile>();

export class Project {
  readonly tsconfig: string;
  private readonly parsed = new Map<string, { stamp: string; file: TS.SourceFile }>();
  private last: Analysis | undefined;

  constructor(private readonly options: ProjectOptions = {}) {
    this.tsconfig = findTsconfig(options.tsconfig);
  }

  get directory(): string {
    return dirname(this.tsconfig);
  }

  /** Reads what has changed on disk and analyses it. */
  update(): Analysis {
    const config = readTsconfig(this.tsconfig);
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
      metadata: this.options.metadata,
      previous: this.last?.model,
    });
    return (this.last = { config, program, model });
  }

  private createHost(options: TS.CompilerOptions): TS.CompilerHost {
    const host = createCompilerHost(options);
    const parse = host.getSourceFile.bind(host);
    host.getSourceFile = (path, format, onError) => {
      if (isLibraryFile(path)) {
        const file = libraryFiles.get(path) ?? parse(path, format, onError);
        if (file) libraryFiles.set(path, file);
        return file;
      }
      const stats = statSync(path, { throwIfNoEntry: false });
      const stamp = [
        stats?.ctimeMs,
        stats?.size,
        typeof format === 'object' && format.impliedNodeFormat,
      ].join();
      const known = this.parsed.get(path);
      if (known?.stamp === stamp) return known.file;
      const file = parse(path, format, onError);
      if (file) this.parsed.set(path, { stamp, file });
      return file;
    };
    return host;
  }
}
