import type ts from 'typescript';
import type { SourcePosition } from '../../runtime/model/manifest.js';
import {
  createProblem,
  type Location,
  type ProblemDetails,
  type ProblemKind,
} from '../diagnostics.js';
import type { ClassModel, Findings, TypeScript } from '../model.js';
import { unwrap } from '../syntax.js';
import type { Annotation } from './annotations/annotations.js';
import { locate } from './location.js';
import type { Packages } from './packages.js';
import { remember } from './remember.js';

/** What every question of analysis is asked with. Findings go to the class or file being read. */
export interface Context extends Findings {
  ts: TypeScript;
  program: ts.Program;
  checker: ts.TypeChecker;
  packages: Packages;
  /** The path of a file's JavaScript, relative to the manifest. */
  moduleOf(file: ts.SourceFile): string;
  /** What each `<component>` of an XML descriptor says of its class. */
  described: Map<ts.Node, Annotation[][]>;
  classes: Map<ts.Node, ClassModel | undefined>;
  /** The checker looks a name up afresh each time that it is asked. */
  symbols: Map<ts.Node, ts.Symbol | undefined>;
  serviceLike: Map<ts.Type, boolean>;
  /** The types that have been given a specification's name so far. */
  typesByName: Map<string, ts.Type>;
}

export function withOwnFindings(context: Context): Context {
  return { ...context, problems: [], specifications: [], aliases: [] };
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

export function positionOf(context: Context, at: ts.Node | Location): SourcePosition {
  const { file, line, column } = locate(at);
  return { file: context.packages.pathInProject(file), line, column };
}

/** The symbol behind any number of imports and re-exports. */
export function resolvedSymbol(context: Context, node: ts.Node): ts.Symbol | undefined {
  const { ts, checker } = context;
  return remember(context.symbols, node, () => {
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    return withoutAlias(context, symbol);
  });
}

function withoutAlias({ ts, checker }: Context, symbol: ts.Symbol | undefined) {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The package that declares a symbol, or `global` for the compiler's own library. */
export function packageNameOf(context: Context, symbol: ts.Symbol | undefined): string | undefined {
  const file = symbol?.declarations?.[0]?.getSourceFile();
  return file && packageNameOfFile(context, file);
}

export function packageNameOfFile({ program, packages }: Context, file: ts.SourceFile): string {
  return program.isSourceFileDefaultLibrary(file) ? 'global' : packages.of(file.fileName).name;
}

export function isFromIpojo(context: Context, symbol: ts.Symbol | undefined): boolean {
  return packageNameOf(context, symbol) === 'ipojo';
}

/** The initialiser of a `const` or of a `static readonly` field. */
export function constInitializer(
  { ts }: Context,
  symbol: ts.Symbol | undefined,
): ts.Expression | undefined {
  const declaration = symbol?.valueDeclaration;
  if (declaration && ts.isVariableDeclaration(declaration)) {
    const isConst = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    return isConst ? declaration.initializer : undefined;
  }
  if (!declaration || !ts.isPropertyDeclaration(declaration)) return undefined;
  const flags = ts.getCombinedModifierFlags(declaration);
  const isFixed = flags & ts.ModifierFlags.Static && flags & ts.ModifierFlags.Readonly;
  return isFixed ? declaration.initializer : undefined;
}

/** The export of ipojo that an expression names, however it was imported or renamed. */
export function ipojoExport(context: Context, expression: ts.Expression): string | undefined {
  // A set, so that a `const` that names itself ends the search.
  const names = new Set([expression]);
  for (const name of names) {
    const symbol = namedSymbol(context, unwrap(context.ts, name));
    if (isFromIpojo(context, symbol)) return symbol!.name;
    const renamed = constInitializer(context, symbol);
    if (renamed) names.add(renamed);
  }
  return undefined;
}

/** Also sees through `const { Component } = ipojo`. */
function namedSymbol(context: Context, node: ts.Expression): ts.Symbol | undefined {
  const { ts, checker } = context;
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return undefined;
  const symbol = resolvedSymbol(context, node);
  const element = symbol?.valueDeclaration;
  if (!element || !ts.isBindingElement(element) || !ts.isObjectBindingPattern(element.parent)) {
    return symbol;
  }
  const key = (element.propertyName ?? element.name).getText();
  return withoutAlias(context, checker.getTypeAtLocation(element.parent).getProperty(key));
}
