/** A tool's configuration in JavaScript or TypeScript. It is edited only where its shape is plain. */
import type TS from 'typescript';
import { ts } from '../../transformer/hosts/bundled-compiler.js';
import { unwrap } from '../../transformer/syntax.js';
import { append, insert, newlineOf, prepend, type List } from './layout.js';

const MOST_STEPS = 10;

export class ConfigScript {
  private readonly file: TS.SourceFile;
  /** The object that it exports. */
  readonly config: TS.ObjectLiteralExpression | undefined;

  constructor(
    name: string,
    private readonly text: string,
  ) {
    this.file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
    const exported = this.file.statements.map(exportedBy).find(Boolean);
    this.config = exported && this.objectBehind(exported);
  }

  /** With `ipojo()` first among its plugins, or undefined if that cannot be done safely. */
  withPlugin(entry: string): string | undefined {
    const { config, text } = this;
    if (!config || /\bipojo\b(?!['"/.-])/.test(text)) return undefined;
    const plugins = propertyOf(config, 'plugins');
    // A spread may bring plugins, which a new property would hide.
    if (!plugins && config.properties.some(ts.isSpreadAssignment)) return undefined;
    if (!plugins) return this.withImport(this.append(config, 'plugins: [ipojo()]'), entry);
    if (!ts.isPropertyAssignment(plugins) || !ts.isArrayLiteralExpression(plugins.initializer)) {
      return undefined;
    }
    return this.withImport(prepend(text, listOf(plugins.initializer), 'ipojo()'), entry);
  }

  append(object: TS.ObjectLiteralExpression, member: string): string {
    return append(this.text, listOf(object), member);
  }

  quoted(value: string): string {
    const json = JSON.stringify(value);
    return /^[^'"]*"/.test(this.text.replace(/\/\/.*|\/\*[^]*?\*\//g, ''))
      ? json
      : `'${json.slice(1, -1)}'`;
  }

  /** The import goes above the configuration, so the offsets there hold for `edited` too. */
  private withImport(edited: string, entry: string): string {
    const { statements } = this.file;
    const isModule = ts.isExternalModule(this.file);
    const end = statements.some((each) => each.getText().endsWith(';')) ? ';' : '';
    const line = isModule
      ? `import ipojo from ${this.quoted(entry)}${end}`
      : `const ipojo = require(${this.quoted(entry)})${end}`;
    const isDirective = (each: TS.Statement) =>
      ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression);
    const first = statements.find((each) => !isDirective(each))!;
    const isImport = ts.isImportDeclaration(first) || /^[^=]*= require\(/.test(first.getText());
    // A JSDoc comment types the statement below it.
    const offset = first.getStart(this.file, !isImport);
    return insert(edited, offset, line + newlineOf(edited).repeat(isImport ? 1 : 2));
  }

  /** Looks through `defineConfig(…)`, a constant's name and a function that only returns. */
  private objectBehind(start: TS.Expression): TS.ObjectLiteralExpression | undefined {
    let node: TS.Expression | undefined = start;
    for (let step = 0; node && step < MOST_STEPS; step++) {
      node = unwrap(ts, node);
      if (ts.isObjectLiteralExpression(node)) return node;
      if (ts.isIdentifier(node)) node = this.initializerOf(node.text);
      else if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) node = node.body;
      else if (ts.isCallExpression(node) && node.expression.getText() === 'defineConfig') {
        node = node.arguments[0];
      } else break;
    }
    return undefined;
  }

  private initializerOf(name: string): TS.Expression | undefined {
    return this.file.statements
      .filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => [...declarationList.declarations])
      .find((each) => each.name.getText() === name)?.initializer;
  }
}

export const propertyOf = (object: TS.ObjectLiteralExpression, name: string) =>
  object.properties.find((each) => each.name?.getText().replace(/['"]/g, '') === name);

function exportedBy(statement: TS.Statement): TS.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) {
    return undefined;
  }
  const { left, right } = statement.expression;
  return left.getText() === 'module.exports' ? right : undefined;
}

function listOf(node: TS.ObjectLiteralExpression | TS.ArrayLiteralExpression): List {
  const members: TS.NodeArray<TS.Node> = 'properties' in node ? node.properties : node.elements;
  return {
    open: node.getStart(),
    close: node.end - 1,
    members: members.map((each) => ({ start: each.getStart(), end: each.end })),
    hasTrailingComma: members.hasTrailingComma,
  };
}
