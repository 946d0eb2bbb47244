/** The compiler recurses over syntax, so code can be nested too deeply for it. */
import type TS from 'typescript';
import type { TypeScript } from '../../model.js';

/** Below this depth, a file's nesting is not what used up the stack. */
const SUSPICIOUS_DEPTH = 150;

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && /call stack/i.test(error.message);

export const nestedTooDeeply = (place: string, cause: unknown): Error =>
  new Error(
    `${place} is nested too deeply for the compiler, which ran out of stack. ` +
      'Break the code up, with variables, functions or type aliases for its inner parts.',
    { cause },
  );

export function explainOverflow(
  ts: TypeScript,
  files: readonly TS.SourceFile[],
  cause: unknown,
): Error {
  // The binder keeps its place in module variables, which it resets only at the end of a file.
  ts.transpileModule('', {});
  let deepest = { depth: SUSPICIOUS_DEPTH, place: '' };
  for (const file of files) {
    for (const statement of file.statements) {
      const depth = depthOf(ts, statement);
      if (depth <= deepest.depth) continue;
      const { line, character } = file.getLineAndCharacterOfPosition(statement.getStart(file));
      deepest = { depth, place: `${file.fileName}:${line + 1}:${character + 1}` };
    }
  }
  if (deepest.place) return nestedTooDeeply(deepest.place, cause);
  return new Error(
    'The compiler ran out of stack on a very long chain of imports, base types or inferred types. ' +
      'Shorten the chain, or add type annotations along it.',
    { cause },
  );
}

function depthOf(ts: TypeScript, root: TS.Node): number {
  let depth = 0;
  for (let level = [root]; level.length; depth++) {
    const next: TS.Node[] = [];
    for (const node of level) ts.forEachChild(node, (child) => void next.push(child));
    level = next;
  }
  return depth;
}
