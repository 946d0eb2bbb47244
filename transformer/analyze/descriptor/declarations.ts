/** The top-level declarations that a descriptor can name. */
import type ts from 'typescript';
import type { Context } from '../context.js';

export type Declaration = ts.NamedDeclaration & { name: ts.Identifier };

/** What a name must stand for. */
export type Meaning = 'class' | 'type' | 'value';

export function hasMeaning({ ts }: Context, node: ts.Node, meaning: Meaning): node is Declaration {
  const { name } = node as ts.NamedDeclaration;
  if (!name || !ts.isIdentifier(name)) return false;
  if (ts.isClassDeclaration(node)) return true;
  if (meaning === 'type') return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return meaning === 'value' && (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node));
}

/** By name. Overloads and merged interfaces count once. */
export function indexDeclarations(
  context: Context,
  files: readonly ts.SourceFile[],
  meaning: Meaning,
): Map<string, Declaration[]> {
  const { ts } = context;
  const index = new Map<string, Declaration[]>();
  for (const file of files) {
    const nodes = file.statements.flatMap((statement): readonly ts.Node[] =>
      ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement],
    );
    for (const node of nodes) {
      if (!hasMeaning(context, node, meaning)) continue;
      const namesakes = index.get(node.name.text) ?? [];
      if (namesakes.at(-1)?.getSourceFile() !== file) namesakes.push(node);
      index.set(node.name.text, namesakes);
    }
  }
  return index;
}

/** What a name stands for at the top of a file: its own, an import or a global. */
export function declarationInScope(
  context: Context,
  file: ts.SourceFile,
  name: string,
  meaning: Meaning,
): { declaration: Declaration; isGlobal: boolean } | undefined {
  const { ts, checker } = context;
  const flags = meaning === 'type' ? ts.SymbolFlags.Type : ts.SymbolFlags.Value;
  const found = checker.resolveName(name, file, flags, false);
  const symbol =
    found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
  const declaration = symbol?.declarations?.find((each) => hasMeaning(context, each, meaning));
  const isGlobal = !found?.declarations?.some((each) => each.getSourceFile() === file);
  return declaration && { declaration, isGlobal };
}
