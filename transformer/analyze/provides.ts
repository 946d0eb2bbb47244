/** What a component publishes. */
import type ts from 'typescript';
import type { ProvidesEntry } from '../../runtime/manifest.js';
import type { Annotation } from './annotations.js';
import { report, type Context } from './context.js';
import {
  specificationOf,
  trySpecification,
  typeArgumentsOf,
  type TypeArguments,
} from './specification.js';

export function readProvides(
  context: Context,
  node: ts.ClassDeclaration,
  { options, at }: Annotation,
): ProvidesEntry {
  const { checker } = context;
  const type = checker.getTypeAtLocation(node);
  for (const { name, type: provided } of options.specifications ?? []) {
    if (provided && !checker.isTypeAssignableTo(type, provided)) {
      report(context, at, 'notImplemented', {
        class: node.name!.text,
        specification: name,
        role: 'specification',
      });
    }
  }
  const names =
    options.specifications?.map(({ name }) => name) ??
    implemented(context, node, type, new Map(), new Set());
  if (!names.length && !options.specifications)
    names.push(specificationOf(context, type, node)?.name ?? '');
  return {
    specifications: [...new Set(names)],
    properties: options.properties ?? {},
    strategy: options.strategy ?? 'singleton',
  };
}

/** The interfaces that `type` implements or extends, with its base classes' and their own. */
function implemented(
  context: Context,
  at: ts.Node,
  type: ts.Type,
  outer: TypeArguments,
  path: Set<ts.Type>,
): string[] {
  const { ts, checker } = context;
  if (path.has(type)) return [];
  const known = typeArgumentsOf(context, type, at, outer);
  const visit = (parent: ts.Type, names: TypeArguments, isInterface: boolean) => {
    const specification = isInterface && trySpecification(context, parent, at, names);
    const own = typeof specification === 'object' ? [specification.name] : [];
    return [...own, ...implemented(context, at, parent, names, new Set(path).add(type))];
  };
  const isClass = (each: ts.Type) => !!(each.symbol && each.symbol.flags & ts.SymbolFlags.Class);
  if (type.isIntersection())
    return type.types.flatMap((part) => visit(part, outer, !isClass(part)));

  const clauses = (type.getSymbol()?.declarations ?? []).flatMap((declaration) =>
    ts.isClassLike(declaration) || ts.isInterfaceDeclaration(declaration)
      ? [...(declaration.heritageClauses ?? [])]
      : [],
  );
  const isBaseClass = ({ token, parent }: ts.HeritageClause) =>
    token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(parent);
  return clauses
    .sort((a, b) => Number(isBaseClass(a)) - Number(isBaseClass(b)))
    .flatMap((clause) =>
      clause.types.flatMap((parent) =>
        visit(checker.getTypeAtLocation(parent), known, !isBaseClass(clause)),
      ),
    );
}
