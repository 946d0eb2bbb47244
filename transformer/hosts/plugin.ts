/** `"plugins": [{ "transform": "ipojo/transformer" }]`, for ts-patch and ttypescript. */
import { dirname, resolve } from 'node:path';
import type TS from 'typescript';
import { analyzeProject } from '../analyze/project.js';
import { formatProblem, isError } from '../diagnostics.js';
import { manifestText, writeAtomically } from '../manifest-file.js';
import type { ProjectModel, TypeScript } from '../model.js';
import { toDiagnostic } from '../ts-diagnostics.js';
import { createTransformer } from '../weave/factory-backend.js';

export interface PluginConfig {
  /** The XML descriptor, relative to the tsconfig. */
  metadata?: string;
}

/** An incremental build asks for a transformer once for each file that it emits. */
const models = new WeakMap<TS.Program, ProjectModel>();

export default function transformer(
  program: TS.Program,
  config: PluginConfig,
  { ts }: { ts: TypeScript },
): TS.TransformerFactory<TS.SourceFile> {
  let model = models.get(program);
  if (!model) {
    const options = program.getCompilerOptions();
    const metadata =
      config.metadata &&
      resolve(dirname((options.configFilePath as string | undefined) ?? '.'), config.metadata);
    models.set(program, (model = analyzeProject({ ts, program, metadata })));
    const errors = model.problems.filter(isError);
    // As diagnostics, warnings would make the compiler exit with a failure.
    for (const problem of model.problems)
      if (!isError(problem)) console.warn(formatProblem(problem));
    if (errors.length || ts.getPreEmitDiagnostics(program).length) {
      blockEmit(
        program,
        errors.map((problem) => toDiagnostic(ts, program, problem)),
      );
    } else if (!options.noEmit) writeAtomically(model.manifestPath, manifestText(model.manifest));
  }
  return createTransformer(ts, model.files);
}

/**
 * The hosts' own `addDiagnostic` is either dropped or lets the output be overwritten. This way the
 * compiler prints our errors as its own, fails, and writes nothing.
 */
function blockEmit(program: TS.Program, errors: TS.Diagnostic[]): void {
  const own = program.getGlobalDiagnostics.bind(program);
  program.getCompilerOptions().noEmitOnError = true;
  program.getGlobalDiagnostics = (token) => [...own(token), ...errors];
}
