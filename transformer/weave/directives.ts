import type ts from 'typescript';
import type { TypeScript } from '../model.js';

/** How many statements at the top are directives, such as "use strict", which must stay there. */
export function countDirectives(ts: TypeScript, statements: readonly ts.Statement[]): number {
  const index = statements.findIndex(
    (each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression),
  );
  return index < 0 ? statements.length : index;
}
