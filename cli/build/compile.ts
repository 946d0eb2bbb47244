import type TS from 'typescript';
import { isError, type Problem } from '../../transformer/diagnostics.js';
import { ts } from '../../transformer/hosts/bundled-compiler.js';
import type { Project } from '../../transformer/hosts/project.js';
import { manifestText, writeAtomically } from '../../transformer/manifest-file.js';
import { createTransformer } from '../../transformer/weave/factory-backend.js';

export interface BuildResult {
  isSuccess: boolean;
  diagnostics: readonly TS.Diagnostic[];
  problems: Problem[];
  manifestPath: string;
}

/** Type-checks, weaves and emits. Nothing is written unless all of it succeeds. */
export function compile(project: Project): BuildResult {
  const { program, model } = project.update();
  const { problems, manifestPath } = model;
  const diagnostics = [...ts.getPreEmitDiagnostics(program)];
  const isSuccess = !diagnostics.length && !problems.some(isError);
  if (isSuccess && !program.getCompilerOptions().noEmit) {
    const outputs = new Map<string, string>();
    program.emit(undefined, (path, text) => outputs.set(path, text), undefined, false, {
      before: [createTransformer(ts, model.files)],
    });
    outputs.set(manifestPath, manifestText(model.manifest));
    for (const [path, text] of outputs) writeAtomically(path, text);
  }
  return { isSuccess, diagnostics, problems, manifestPath };
}
