import type TS from 'typescript';
import type { Problem } from './diagnostics.js';
import type { TypeScript } from './model.js';

/** Keeps our numbers clear of the compiler's own. */
const CODE_OFFSET = 990_000;

/** A problem as the compiler's own kind of diagnostic. */
export function toDiagnostic(ts: TypeScript, program: TS.Program, problem: Problem): TS.Diagnostic {
  const { file, start, length, code, severity, message, fix } = problem;
  const sourceFile = program.getSourceFile(file);
  // A descriptor is no part of the program, so its position goes into the text.
  const place = sourceFile ? '' : `${file}:${problem.line}:${problem.column}: `;
  return {
    file: sourceFile,
    start: sourceFile && start,
    length: sourceFile && length,
    category: severity === 'error' ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
    code: CODE_OFFSET + Number(code.replace(/\D/g, '')),
    messageText: `${place}${code}: ${message} ${fix}`,
  };
}
