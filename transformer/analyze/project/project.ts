/** Analysis: asks the type checker about a whole program, and yields the model and its problems. */
import { dirname, join, relative, resolve } from 'node:path';
import type ts from 'typescript';
import { MANIFEST_FILE } from '../../../runtime/model/manifest.js';
import type { Problem } from '../../diagnostics.js';
import type { ClassModel, FileModel, ProjectModel, TypeScript } from '../../model.js';
import type { Context } from '../context.js';
import { findAdditions, keyOf, withAdditions, type Additions } from '../descriptor/additions.js';
import { filesWithStaleNames, readDescriptor } from '../descriptor/index.js';
import { placeInstances } from '../descriptor/instances.js';
import { Packages } from '../packages.js';
import { portablePath } from '../portable-path.js';
import { remoteEntries } from '../remote/manifest.js';
import { affectedFiles, readInputs } from './changes.js';
import { readClasses, readFile } from './file.js';
import { linkManifest } from './link.js';

const METADATA_FILE = 'metadata.xml';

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
    symbols: new Map(),
    serviceLike: new Map(),
    typesByName: new Map(),
    problems: [],
    specifications: [],
    aliases: [],
  };
  const isIncluded = includes ?? ((file) => !program.isSourceFileFromExternalLibrary(file));
  const sources = program
    .getSourceFiles()
    .filter(
      (file) => !file.isDeclarationFile && !file.fileName.endsWith('.json') && isIncluded(file),
    )
    .sort((a, b) => compareText(a.fileName, b.fileName));

  const metadataPath = resolve(metadata ?? join(projectDirectory, METADATA_FILE));
  const descriptor = readDescriptor(context, sources, {
    path: metadataPath,
    isRequired: metadata !== undefined,
  });
  const inputs = readInputs(context, previous);
  // Whether a class is a component bears on files that a descriptor never names.
  const reusable = previous?.descriptorKey === descriptor.fingerprint ? previous : undefined;
  const changed = affectedFiles(context, inputs, reusable);
  const stale = filesWithStaleNames(descriptor, changed);
  const holds = (file: ts.SourceFile, { entry, ancestors }: ClassModel) =>
    entry.module === context.moduleOf(file) && !ancestors.some((base) => stale.has(base.file));
  const drafts = sources.map((file): Draft => {
    const isTouched = changed.has(file.fileName) || stale.has(file.fileName);
    const earlier = isTouched ? undefined : reusable?.files.get(file.fileName);
    const classes = earlier?.beforeAdditions?.classes ?? earlier?.classes;
    return classes?.every((model) => holds(file, model))
      ? { file, earlier, classes }
      : { file, classes: readClasses(context, file) };
  });

  const classes = drafts.flatMap((draft) => draft.classes);
  const instances = placeInstances(context, descriptor, classes);
  const additions = findAdditions(context, descriptor, instances, classes);
  const ancestors = ancestorsByFile(classes);
  const files = drafts.map((draft) => {
    const { fileName } = draft.file;
    return finish(
      context,
      draft,
      [...(ancestors.get(fileName) ?? [])].sort(),
      additions.get(fileName),
    );
  });

  const manifest = linkManifest(
    context,
    files,
    instances.filter(({ type }) => !type),
  );
  const remote = remoteEntries(context, manifest, reusable?.manifest);
  return {
    manifest: remote ? { ...manifest, remote } : manifest,
    manifestPath: join(outputDirectory, MANIFEST_FILE),
    metadataPath,
    descriptorKey: descriptor.fingerprint,
    problems: inOrder([...files.flatMap(({ problems }) => problems), ...context.problems]),
    files: new Map(files.map((file) => [file.sourceFile.fileName, file])),
    inputs,
  };
}

/** A file whose classes are known. `earlier` is its last model, if those classes still hold. */
interface Draft {
  file: ts.SourceFile;
  classes: ClassModel[];
  earlier?: FileModel;
}

function ancestorsByFile(classes: ClassModel[]): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>();
  for (const { file, name } of classes.flatMap(({ ancestors }) => ancestors))
    names.set(file, (names.get(file) ?? new Set<string>()).add(name));
  return names;
}

/** Adds what other files and the descriptor ask of a file, and reads its code. */
function finish(
  context: Context,
  { file, classes, earlier }: Draft,
  ancestors: string[],
  additions: Additions | undefined,
): FileModel {
  const key = keyOf(additions);
  const isSame =
    earlier?.ancestorsOfComponents.join() === ancestors.join() &&
    earlier.beforeAdditions?.key === key;
  if (isSame) return earlier;
  const model = readFile(context, file, withAdditions(context, classes, additions), ancestors);
  return key === undefined ? model : { ...model, beforeAdditions: { key, classes } };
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
