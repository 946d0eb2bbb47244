/** A tsconfig project and its analysis. Each `update` reuses all that it can. */
import { dirname, join, resolve } from 'node:path';
import type TS from 'typescript';
import { MANIFEST_FILE } from '../../../runtime/model/manifest.js';
import { analyzeProject } from '../../analyze/project/project.js';
import type { ProjectModel, TypeScript } from '../../model.js';
import { createCompilerHost, ts as bundled } from '../bundled-compiler.js';
import { quickCopyOf } from '../quick-copy.js';
import { Lookups } from './lookups.js';
import { explainOverflow, isStackOverflow } from './overflow.js';
import { Sources } from './sources.js';
import { basesOf, findTsconfig, readTsconfig, takePluginEntry } from './tsconfig.js';

export { findTsconfig, readTsconfig };

export interface ProjectOptions {
  /** A tsconfig file or its folder. The default is the nearest tsconfig.json. */
  tsconfig?: string;
  /** The XML descriptor. The default is the plugin entry's, else `metadata.xml` if it exists. */
  metadata?: string;
  /** These win over the tsconfig's. */
  compilerOptions?: TS.CompilerOptions;
  /** Which files are woven. The default is those that the compiler would emit. */
  includes?: (file: TS.SourceFile) => boolean;
  /** Changes what the tsconfig says, at each `update`: a bundler adds files and drops references. */
  configure?: (config: TS.ParsedCommandLine) => TS.ParsedCommandLine;
  /** The compiler. The default is the bundled one. */
  ts?: TypeScript;
}

export interface Analysis {
  config: TS.ParsedCommandLine;
  program: TS.Program;
  model: ProjectModel;
}

export class Project {
  readonly tsconfig: string;
  readonly ts: TypeScript;
  private readonly sources: Sources;
  private readonly lookups: Lookups;
  /** The compiler as analysis gets it, so that the files which analysis reads are noted. */
  private readonly observedTs: TypeScript;
  private lastConfig: TS.ParsedCommandLine | undefined;
  private metadata: string | undefined;
  private program: TS.Program | undefined;
  private model: ProjectModel | undefined;

  constructor(private readonly options: ProjectOptions = {}) {
    this.tsconfig = findTsconfig(options.tsconfig);
    this.ts = options.ts ?? bundled;
    this.sources = new Sources(this.ts);
    this.lookups = new Lookups(this.ts.sys);
    const sys = { ...this.ts.sys, readFile: this.lookups.readFile.bind(this.lookups) };
    this.observedTs = quickCopyOf(this.ts, { sys });
  }

  get directory(): string {
    return dirname(this.tsconfig);
  }

  /** The tsconfig as it was last read. */
  get config(): TS.ParsedCommandLine | undefined {
    return this.lastConfig;
  }

  get manifestPath(): string {
    return resolve(this.directory, this.lastConfig?.options.outDir ?? '.', MANIFEST_FILE);
  }

  /** Every path that had a bearing on the last update. Some are missing, and some are folders. */
  get inputPaths(): string[] {
    return [
      this.tsconfig,
      ...(this.lastConfig ? basesOf(this.lastConfig) : []),
      this.metadata ?? join(this.directory, 'metadata.xml'),
      ...this.sources.requested,
      ...this.lookups.paths,
    ];
  }

  /** From the next `update` on, `text` stands in for the file on disk. Undefined ends that. */
  setText(path: string, text: string | undefined): void {
    if (text === undefined) this.sources.texts.delete(resolve(path));
    else this.sources.texts.set(resolve(path), text.replace(/^\uFEFF/, ''));
  }

  /** Reads what has changed on disk and analyses it. */
  update(): Analysis {
    this.load();
    return this.analyze();
  }

  /** The first half of `update`: the program, on which the type checker has not yet run. */
  load(): Omit<Analysis, 'model'> {
    const { ts } = this;
    const written = readTsconfig(this.tsconfig, this.options.compilerOptions, ts);
    const config = this.options.configure?.(written) ?? written;
    const entry = takePluginEntry(config.options);
    this.metadata = this.options.metadata ?? entry.metadata;
    if (JSON.stringify(config.options) !== JSON.stringify(this.lastConfig?.options)) this.reset();
    else if (this.lookups.haveChanged()) this.dropResults();
    this.lastConfig = config;

    const host = createCompilerHost(config.options, ts);
    this.sources.serve(host);
    this.lookups.observe(host);
    this.program = this.guarded(() =>
      ts.createProgram({
        rootNames: config.fileNames,
        options: config.options,
        projectReferences: config.projectReferences,
        configFileParsingDiagnostics: ts.getConfigFileParsingDiagnostics(config),
        host,
        oldProgram: this.program,
      }),
    );
    return { config, program: this.program };
  }

  /** The second half of `update`. */
  analyze(): Analysis {
    const [config, program] = [this.lastConfig!, this.program!];
    this.model = this.guarded(() =>
      analyzeProject({
        ts: this.observedTs,
        program,
        metadata: this.metadata,
        includes: this.options.includes,
        previous: this.model,
      }),
    );
    this.lookups.forget(this.manifestPath);
    return { config, program, model: this.model };
  }

  /** Runs work on the program, and makes a clear error of a stack overflow in it. */
  guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      const files = this.program?.getSourceFiles() ?? [];
      // Some of the files may be half bound.
      this.reset();
      throw explainOverflow(this.ts, files, error);
    }
  }

  private dropResults(): void {
    this.program = this.model = undefined;
    this.lookups.clear();
  }

  private reset(): void {
    this.dropResults();
    this.sources.clear();
  }
}
