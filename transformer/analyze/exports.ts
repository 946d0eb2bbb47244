import type ts from 'typescript';
import { hasModifier } from '../syntax.js';
import type { Context } from './context.js';

/** The name under which a class's own module exports it as a value, if it does. */
export function exportName(
  { ts, checker }: Context,
  node: ts.ClassDeclaration,
): string | undefined {
  if (!ts.isSourceFile(node.parent)) return undefined;
  if (hasModifier(ts, node, ts.SyntaxKind.DefaultKeyword)) return 'default';
  if (hasModifier(ts, node, ts.SyntaxKind.ExportKeyword)) return node.name?.text;
  return node.parent.statements
    .filter(ts.isExportDeclaration)
    .filter(({ moduleSpecifier, isTypeOnly }) => !moduleSpecifier && !isTypeOnly)
    .flatMap(({ exportClause: clause }) =>
      clause && ts.isNamedExports(clause) ? clause.elements : [],
    )
    .filter(({ isTypeOnly }) => !isTypeOnly)
    .find((each) => checker.getExportSpecifierLocalTargetSymbol(each)?.valueDeclaration === node)
    ?.name.text;
}
