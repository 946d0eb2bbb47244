/** Steers the compiler's emit. These members are not in its public types, but in every supported version. */
import { rmSync } from 'node:fs';
import type TS from 'typescript';
import type { TypeScript } from '../../model.js';

type Transformer = TS.TransformerFactory<TS.SourceFile>;

interface Program extends TS.Program {
  /** The last step of `--incremental`, `--watch` and `--build`, and the only one of `--noEmit`. */
  emitBuildInfo(writeFile?: TS.WriteFileCallback): TS.EmitResult;
  /** Present under `--incremental`, `--watch` and `--build`. */
  getBuildInfo?: () => BuildInfo;
  /** Its name before TypeScript 5. */
  getProgramBuildInfo?: Program['getBuildInfo'];
}

interface BuildInfo {
  /** Where the rest is, before TypeScript 5.6. */
  program?: BuildInfo;
  fileNames?: string[];
  /** Positions in `fileNames`, from 1. */
  changeFileSet?: number[];
}

/**
 * Has the compiler print the errors, fail, and write nothing. The hosts' own `addDiagnostic` is
 * either dropped or lets the output be overwritten.
 */
export function blockEmit(ts: TypeScript, program: TS.Program, errors: TS.Diagnostic[]): void {
  // The options object itself outlives this program under `--watch`.
  const options = program.getCompilerOptions();
  const blocked = Object.create(options, { noEmit: { value: true } }) as TS.CompilerOptions;
  program.getCompilerOptions = () => blocked;
  (program as Program).emitBuildInfo = () => {
    // With it, the next `tsc --build` would take the project for up to date.
    const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
    if (buildInfo) rmSync(buildInfo, { force: true });
    return { emitSkipped: true, diagnostics: [...errors] };
  };
}

/**
 * An incremental build emits a file only if it, or a declaration that it imports, has changed.
 * Weaving depends on more: private members, subclasses elsewhere, the descriptor. So the files
 * that the compiler skipped are emitted too, and written where they differ.
 */
export function completeEmit(ts: TypeScript, given: TS.Program, weave: Transformer): Transformer {
  const program = given as Program;
  const key = program.getProgramBuildInfo ? 'getProgramBuildInfo' : 'getBuildInfo';
  const getBuildInfo = program[key];
  if (!getBuildInfo) return weave;
  program[key] = () => markedAsChanged(getBuildInfo());

  const skipped = new Set(program.getSourceFiles().filter((file) => !file.isDeclarationFile));
  const emitBuildInfo = program.emitBuildInfo.bind(program);
  program.emitBuildInfo = (writeFile) => {
    const writeChanged: TS.WriteFileCallback = (path, text, hasBom, ...rest) => {
      if (ts.sys.readFile(path) === text) return;
      if (writeFile) writeFile(path, text, hasBom, ...rest);
      else ts.sys.writeFile(path, text, hasBom);
    };
    for (const file of [...skipped]) program.emit(file, writeChanged);
    return emitBuildInfo(writeFile);
  };
  return (context) => {
    const transform = weave(context);
    return (file) => {
      skipped.delete(ts.getOriginalNode(file) as TS.SourceFile);
      return transform(file);
    };
  };
}

/**
 * With no file to emit, the compiler never calls a plugin, and a deleted component would stay in
 * the manifest. So the build info always leaves a source or two marked as changed.
 */
function markedAsChanged(info: BuildInfo): BuildInfo {
  const table = info.program ?? info;
  const sources = (table.fileNames ?? []).flatMap((name, index) =>
    /\.(d\.[cm]?ts|json)$/.test(name) ? [] : [index + 1],
  );
  // Both ends, since either may be the file that is deleted.
  const ends = [...sources.slice(0, 1), ...sources.slice(-1)];
  if (ends.length) table.changeFileSet = [...new Set([...(table.changeFileSet ?? []), ...ends])];
  return info;
}
