/**
 * Every rewrite is an edit anchored on a node, and both back ends apply the same edits. Of several
 * edits on one node, the earlier lies innermost.
 */
import type ts from 'typescript';

/** Code with holes. A node in it stands for its own text, with the edits inside it applied. */
export type Template = readonly (string | ts.Node)[];

/** What a template parses as. `bindings` is the declaration in the head of a loop. */
export type Syntax = 'expression' | 'statements' | 'members' | 'bindings';

export type Edit =
  | { kind: 'remove'; node: ts.Node }
  /** Its holes are parts of `node`, in their order. */
  | { kind: 'replace'; node: ts.Node; syntax: Syntax; code: Template }
  /** Its holes may be anywhere in the file. They are copied. */
  | { kind: 'append'; node: ts.Node; syntax: 'statements' | 'members'; code: Template }
  | {
      kind: 'wrap';
      node: ts.Node;
      syntax: 'expression' | 'statements';
      before: string;
      after: string;
    }
  /** Wraps a block's statements, or an arrow function's expression as `return expression`. */
  | { kind: 'wrap-body'; node: ts.Block | ts.Expression; before: string; after: string }
  /** Gives a field without an initialiser one. */
  | { kind: 'initialize'; node: ts.PropertyDeclaration; code: string }
  | { kind: 'prepend'; node: ts.SourceFile; code: string };

/** Builds a template from a tagged string, in which other templates may be nested. */
export function code(
  strings: TemplateStringsArray,
  ...values: (string | ts.Node | Template)[]
): Template {
  const parts: Template[number][] = [strings[0]!];
  values.forEach((value, index) => {
    parts.push(...((Array.isArray(value) ? value : [value]) as Template), strings[index + 1]!);
  });
  return parts;
}

export const wrapExpression = (node: ts.Node, before: string, after = ')'): Edit => ({
  kind: 'wrap',
  node,
  syntax: 'expression',
  before,
  after,
});

export const wrapStatement = (node: ts.Node, before: string, after: string): Edit => ({
  kind: 'wrap',
  node,
  syntax: 'statements',
  before,
  after,
});
