import { relative } from 'node:path';
import type ts from 'typescript';
import type { SourcePosition } from '../../runtime/manifest.js';
import {
  createProblem,
  type Location,
  type ProblemDetails,
  type ProblemKind,
} from '../diagnostics.js';
import type { ClassModel, Findings, TypeScript } from '../model.js';
import type { Annotation } from './annotations.js';
import type { Packages } from './packages.js';

/** What every question of analysis is asked with. Findings go to the class or file being read. */
export interface Context extends Findings {
  ts: TypeScript;
  program: ts.Program;
  checker: ts.TypeChecker;
  packages: Packages;
  /** The path of a file's JavaScript, relative to the manifest. */
  moduleOf(file: ts.SourceFile): string;
  /** What an XML descriptor says of each class. */
  described: Map<ts.Node, Annotation[]>;
  classes: Map<ts.Node, ClassModel | undefined>;
  serviceLike: Map<ts.Type, boolean>;
}

export function withOwnFindings(context: Context): Context {
  return { ...context, problems: [], specifications: [] };
}

export function report<Kind extends ProblemKind>(
  context: Context,
  at: ts.Node | Location,
  kind: Kind,
  details: ProblemDetails<Kind>,
): undefined {
  context.problems.push(createProblem(locate(at), kind, details));
  return undefined;
}

/** A declaration is located by its name. */
export function locate(at: ts.Node | Location): Location {
  if ('column' in at) return at;
  const node = (at as ts.NamedDeclaration).name ?? at;
  const file = node.getSourceFile();
  const start = node.getStart(file);
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return {
    file: file.fileName,
    line: line + 1,
    column: character + 1,
    start,
    length: node.end - start,
  };
}

export function positionOf(context: Context, at: ts.Node | Location): SourcePosition {
  const { file, line, column } = locate(at);
  return { file: portablePath(context.packages.project.root, file), line, column };
}

export const portablePath = (from: string, to: string): string =>
  relative(from, to).replaceAll('\\', '/');

/** The symbol behind any number of imports and re-exports. */
export function resolvedSymbol({ ts, checker }: Context, node: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The package that declares a symbol, or `global` for the compiler's own library. */
export function packageNameOf(context: Context, symbol: ts.Symbol | undefined): string | undefined {
  const file = symbol?.declarations?.[0]?.getSourceFile();
  if (!file) return undefined;
  return context.program.isSourceFileDefaultLibrary(file)
    ? 'global'
    : context.packages.of(file.fileName).name;
}

export function isFromIpojo(context: Context, symbol: ts.Symbol | undefined): symbol is ts.Symbol {
  return packageNameOf(context, symbol) === 'ipojo';
}

/** The initialiser of the `const` that an expression names. */
export function constInitializer(
  context: Context,
  symbol: ts.Symbol | undefined,
): ts.Expression | undefined {
  const { ts } = context;
  const declaration = symbol?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  return ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const
    ? declaration.initializer
    : undefined;
}

/** The export of ipojo that an expression names, however it was imported or renamed. */
export function ipojoExport(
  context: Context,
  expression: ts.Expression,
  hops = 0,
): string | undefined {
  const { ts } = context;
  if (!ts.isIdentifier(expression) && !ts.isPropertyAccessExpression(expression)) return undefined;
  const symbol = resolvedSymbol(context, expression);
  if (isFromIpojo(context, symbol)) return symbol.name;
  const declaration = (symbol as ts.Symbol | undefined)?.valueDeclaration;
  if (
    declaration &&
    ts.isBindingElement(declaration) &&
    ts.isObjectBindingPattern(declaration.parent)
  ) {
    const name = (declaration.propertyName ?? declaration.name).getText();
    const property = context.checker.getTypeAtLocation(declaration.parent).getProperty(name);
    const isAlias = property && property.flags & ts.SymbolFlags.Alias;
    return isFromIpojo(context, isAlias ? context.checker.getAliasedSymbol(property) : property)
      ? name
      : undefined;
  }
  const renamed = constInitializer(context, symbol);
  return renamed && hops < 10 ? ipojoExport(context, renamed, hops + 1) : undefined;
}
