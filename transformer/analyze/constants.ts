/** Evaluates the expressions that options may hold. */
import type ts from 'typescript';
import type { Json } from '../../runtime/manifest.js';
import { unwrap } from '../syntax.js';
import { constInitializer, ipojoExport, resolvedSymbol, type Context } from './context.js';
import { specificationOf, type Specification } from './specification.js';

export const NOT_CONSTANT = Symbol('not constant');
export type Constant = Json | undefined | typeof NOT_CONSTANT;

/** Bounds a `const` that names itself, and one that doubles at each step. */
const MOST_NESTING = 100;
const MOST_STEPS = 100_000;

export interface ObjectEntry {
  value: ts.Expression;
  /** The key, for messages. */
  at: ts.Node;
  /** The expression through which the entry was reached, unless it is written in place. */
  through?: ts.Expression;
}

export function isSpecCall(context: Context, node: ts.Node): node is ts.CallExpression {
  if (!context.ts.isCallExpression(node) || node.arguments.length) return false;
  const isCandidate = node.typeArguments ?? /(^|\.)spec$/.test(node.expression.getText());
  return Boolean(isCandidate) && ipojoExport(context, node.expression) === 'spec';
}

export function specificationOfCall(
  context: Context,
  call: ts.CallExpression,
): Specification | undefined {
  const { checker } = context;
  const [argument] = call.typeArguments ?? [];
  return specificationOf(
    context,
    argument ? checker.getTypeFromTypeNode(argument) : checker.getAnyType(),
    argument ?? call,
  );
}

/** The expression that a chain of `const` names leads to. */
export function followConstants(context: Context, expression: ts.Expression): ts.Expression {
  const { ts } = context;
  let node = unwrap(ts, expression);
  for (
    let hops = 0;
    hops < MOST_NESTING && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node));
    hops++
  ) {
    const next = constInitializer(context, resolvedSymbol(context, node));
    if (!next) break;
    node = unwrap(ts, next);
  }
  return node;
}

/** The entries of an object literal, spreads included, without evaluating them. */
export function objectEntries(
  context: Context,
  expression: ts.Expression,
  depth = 0,
): Map<string, ObjectEntry> | undefined {
  const { ts } = context;
  const literal = followConstants(context, expression);
  if (!ts.isObjectLiteralExpression(literal) || depth > MOST_NESTING) return undefined;
  const through = literal === unwrap(ts, expression) ? undefined : expression;
  const entries = new Map<string, ObjectEntry>();
  for (const property of literal.properties) {
    if (ts.isSpreadAssignment(property)) {
      const spread = objectEntries(context, property.expression, depth + 1);
      if (!spread) return undefined;
      for (const [key, entry] of spread)
        entries.set(key, { ...entry, through: through ?? entry.through });
      continue;
    }
    const { name } = property;
    const key = ts.isComputedPropertyName(name) ? evaluate(context, name.expression) : name.text;
    if (typeof key !== 'string' && typeof key !== 'number') return undefined;
    if (ts.isPropertyAssignment(property))
      entries.set(String(key), { value: property.initializer, at: name, through });
    else if (ts.isShorthandPropertyAssignment(property))
      entries.set(String(key), { value: property.name, at: name, through });
    else return undefined;
  }
  return entries;
}

export function evaluate(context: Context, root: ts.Expression): Constant {
  const { ts, checker } = context;
  let steps = 0;

  function value(expression: ts.Expression, depth: number): Constant {
    if (depth > MOST_NESTING || ++steps > MOST_STEPS) return NOT_CONSTANT;
    const inner = (each: ts.Expression) => value(each, depth + 1);
    const node = followConstants(context, expression);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return finite(Number(node.text));
    if (node.kind === ts.SyntaxKind.NullKeyword) return null;
    if (ts.isIdentifier(node) && node.text === 'undefined') return undefined;
    if (isSpecCall(context, node)) return specificationOfCall(context, node)?.name ?? '';
    if (ts.isTemplateExpression(node)) {
      const parts = node.templateSpans.flatMap((span): Constant[] => [
        inner(span.expression),
        span.literal.text,
      ]);
      return parts.every(isScalar) ? node.head.text + parts.join('') : NOT_CONSTANT;
    }
    if (ts.isPrefixUnaryExpression(node)) {
      const operand = inner(node.operand);
      if (node.operator === ts.SyntaxKind.ExclamationToken)
        return isScalar(operand) ? !operand : NOT_CONSTANT;
      const sign = { [ts.SyntaxKind.MinusToken]: -1, [ts.SyntaxKind.PlusToken]: 1 }[
        node.operator as number
      ];
      return sign && typeof operand === 'number' ? sign * operand : NOT_CONSTANT;
    }
    if (ts.isBinaryExpression(node))
      return calculate(node.operatorToken.getText(), inner(node.left), inner(node.right));
    if (ts.isArrayLiteralExpression(node)) {
      const items = node.elements.flatMap((item) =>
        ts.isSpreadElement(item) ? inner(item.expression) : [inner(item)],
      );
      return items.some((item) => item === NOT_CONSTANT || item === undefined)
        ? NOT_CONSTANT
        : (items as Json[]);
    }
    if (ts.isObjectLiteralExpression(node)) {
      const entries = objectEntries(context, node);
      const values = [...(entries ?? [])].map(([key, entry]) => [key, inner(entry.value)] as const);
      if (!entries || values.some(([, each]) => each === NOT_CONSTANT)) return NOT_CONSTANT;
      return Object.fromEntries(values.filter(([, each]) => each !== undefined)) as Json;
    }
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const key = ts.isPropertyAccessExpression(node)
        ? node.name.text
        : inner(node.argumentExpression);
      const owner = inner(node.expression);
      if (
        owner &&
        typeof owner === 'object' &&
        isScalar(key) &&
        Object.hasOwn(owner, String(key))
      ) {
        return (owner as Record<string, Json>)[String(key)];
      }
    }
    return literalValue(node);
  }

  /** `true`, an enum member, or a constant known only by its declared type. */
  function literalValue(node: ts.Expression): Constant {
    const declaration = resolvedSymbol(context, node)?.valueDeclaration;
    if (declaration && ts.isEnumMember(declaration))
      return checker.getConstantValue(declaration) ?? NOT_CONSTANT;
    const isVariable =
      declaration && (ts.isVariableDeclaration(declaration) || ts.isParameter(declaration));
    if (
      ts.isCallExpression(node) ||
      (isVariable && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const))
    )
      return NOT_CONSTANT;
    const type = checker.getTypeAtLocation(node);
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    return type.flags & ts.TypeFlags.BooleanLiteral
      ? checker.typeToString(type) === 'true'
      : NOT_CONSTANT;
  }

  return value(root, 0);
}

const isScalar = (value: Constant): value is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);
const finite = (value: number): Constant => (Number.isFinite(value) ? value : NOT_CONSTANT);

function calculate(operator: string, left: Constant, right: Constant): Constant {
  if (!isScalar(left) || !isScalar(right)) return NOT_CONSTANT;
  if (typeof left !== 'number' || typeof right !== 'number') {
    return operator === '+' && (typeof left === 'string' || typeof right === 'string')
      ? `${left}${right}`
      : NOT_CONSTANT;
  }
  const results: Record<string, number> = {
    '+': left + right,
    '-': left - right,
    '*': left * right,
    '/': left / right,
    '**': left ** right,
  };
  return finite(results[operator] ?? NaN);
}
