/** Analysis: asks the type checker about a whole program, and yields the model and its problems. */
import { dirname, join, relative, resolve } from 'node:path';
import type ts from 'typescript';
import { MANIFEST_FILE } from '../../runtime/manifest.js';
import type { Problem } from '../diagnostics.js';
import type { FileModel, ProjectModel, TypeScript } from '../model.js';
import { affectedFiles, readInputs } from './changes.js';
import { portablePath, type Context } from './context.js';
import { readClasses, readFile } from './file.js';
import { linkManifest } from './link.js';
import { Packages } from './packages.js';

export interface AnalysisOptions {
  ts: TypeScript;
  program: ts.Program;
  /** The XML descriptor. The default is `metadata.xml` beside the tsconfig, if it exists. */
  metadata?: string;
  /** The last model made with the same compiler options. What no change reaches is reused. */
  previous?: ProjectModel;
  /** Which files are woven. The default is those that the compiler would emit. */
  includes?: (file: ts.SourceFile) => boolean;
}

export function analyzeProject({
  ts,
  program,
  metadata,
  previous,
  includes,
}: AnalysisOptions): ProjectModel {
  const options = program.getCompilerOptions();
  const configFile = options.configFilePath as string | undefined;
  const projectDirectory = configFile ? dirname(configFile) : program.getCurrentDirectory();
  const outputDirectory = resolve(projectDirectory, options.outDir ?? '.');
  const context: Context = {
    ts,
    program,
    checker: program.getTypeChecker(),
    packages: new Packages(ts, projectDirectory),
    moduleOf: (file) => portablePath(outputDirectory, outputPath(ts, program, file)),
    described: new Map(),
    classes: new Map(),
    serviceLike: new Map(),
    problems: [],
    specifications: [],
  };
  const isIncluded = includes ?? ((file) => !program.isSourceFileFromExternalLibrary(file));
  const sources = program
    .getSourceFiles()
    .filter(
      (file) => !file.isDeclarationFile && !file.fileName.endsWith('.json') && isIncluded(file),
    )
    .sort((a, b) => compareText(a.fileName, b.fileName));

  const inputs = readInputs(context, previous);
  const affected = affectedFiles(context, inputs, previous);
  const drafts = sources.map((file) => {
    const earlier = affected.has(file.fileName) ? undefined : previous?.files.get(file.fileName);
    const isCurrent = earlier?.classes.every(
      ({ entry }) => entry.module === context.moduleOf(file),
    );
    return {
      file,
      earlier: isCurrent ? earlier : undefined,
      classes: isCurrent ? earlier!.classes : readClasses(context, file),
    };
  });

  const ancestors = new Map<string, Set<string>>();
  for (const { file, name } of drafts.flatMap(({ classes }) =>
    classes.flatMap((each) => each.ancestors),
  )) {
    ancestors.set(file, (ancestors.get(file) ?? new Set<string>()).add(name));
  }
  const files = drafts.map(({ file, earlier, classes }): FileModel => {
    const names = [...(ancestors.get(file.fileName) ?? [])].sort();
    return earlier?.ancestorsOfComponents.join() === names.join()
      ? earlier
      : readFile(context, file, classes, names);
  });

  const manifest = linkManifest(context, files);
  return {
    manifest,
    manifestPath: join(outputDirectory, MANIFEST_FILE),
    metadataPath: resolve(metadata ?? join(projectDirectory, 'metadata.xml')),
    problems: inOrder([...files.flatMap(({ problems }) => problems), ...context.problems]),
    files: new Map(files.map((file) => [file.sourceFile.fileName, file])),
    inputs,
  };
}

/** Where the compiler writes a file's JavaScript. */
function outputPath(ts: TypeScript, program: ts.Program, { fileName }: ts.SourceFile): string {
  const { outDir, jsx } = program.getCompilerOptions();
  // Not in the public types, but in every supported version, whose defaults for it differ.
  const root = (
    program as ts.Program & { getCommonSourceDirectory(): string }
  ).getCommonSourceDirectory();
  const path = outDir ? join(outDir, relative(root, fileName)) : fileName;
  return path.replace(
    /\.([cm]?)[jt]s(x?)$/,
    (_, module: string, x: string) => `.${module}js${jsx === ts.JsxEmit.Preserve ? x : ''}`,
  );
}

/** By code unit, so that the manifest does not depend on the locale. */
const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);

function inOrder(problems: Problem[]): Problem[] {
  const distinct = new Map(
    problems.map((problem) => [`${problem.file}:${problem.start}:${problem.message}`, problem]),
  );
  return [...distinct.values()].sort((a, b) => compareText(a.file, b.file) || a.start - b.start);
}
