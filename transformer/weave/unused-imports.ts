/** The compiler keeps an import that served only erased decorators, and Node would resolve it. */
import type ts from 'typescript';
import type { Weaver } from './weaver.js';

export function dropUnusedImports(weaver: Weaver): void {
  const { ts, file } = weaver;
  const imports = new Map<string, ts.ImportDeclaration>();
  for (const node of file.sourceFile.statements.filter(ts.isImportDeclaration)) {
    const { name, namedBindings } = node.importClause ?? {};
    const isOurs = (node.moduleSpecifier as ts.StringLiteral).text === 'ipojo';
    if (isOurs && !name && namedBindings && ts.isNamedImports(namedBindings))
      for (const each of namedBindings.elements) imports.set(each.name.text, node);
  }

  const unused = new Set<ts.Node | undefined>(imports.values());
  const erased = new Set<ts.Node>(file.classes.flatMap(({ decorators }) => decorators));
  function visit(node: ts.Node): void {
    if (ts.isIdentifier(node)) unused.delete(imports.get(node.text));
    else if (ts.isDecorator(node) && erased.has(node)) {
      // Its options may live on as links.
      if (ts.isCallExpression(node.expression)) node.expression.arguments.forEach(visit);
    } else if (unused.size && !ts.isImportDeclaration(node)) ts.forEachChild(node, visit);
  }
  visit(file.sourceFile);
  for (const node of unused) weaver.add({ kind: 'remove', node: node! });
}
