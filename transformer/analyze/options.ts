/** Reads a decorator's options. */
import type ts from 'typescript';
import { FilterSyntaxError, parseFilterTree } from '../../runtime/filter-parser.js';
import type { Json } from '../../runtime/manifest.js';
import { suggest, type Location } from '../diagnostics.js';
import { unwrap } from '../syntax.js';
import { DEPENDENCY_OPTIONS, type Options, type TypedLink } from './annotations.js';
import {
  evaluate,
  followConstants,
  isSpecCall,
  NOT_CONSTANT,
  objectEntries,
  specificationOfCall,
  type ObjectEntry,
} from './constants.js';
import { locate, report, resolvedSymbol, type Context } from './context.js';
import { specificationNamed, specificationOf, type Specification } from './specification.js';

type Reader = (context: Context, entry: ObjectEntry, option: string) => unknown;

export const POLICIES = ['dynamic', 'static', 'dynamic-priority'];
export const STRATEGIES = ['singleton', 'instance'];
export const LONGEST_TIMEOUT = 2 ** 31 - 1;

const constant =
  (expected: string, accepts: (value: Json) => boolean): Reader =>
  (context, { value: node }, option) => {
    const value = evaluate(context, node);
    if (value === NOT_CONSTANT)
      return report(context, node, 'notConstant', { what: `the option "${option}"` });
    return value === undefined || accepts(value)
      ? value
      : report(context, node, 'badOption', { option, expected });
  };

const text = constant(
  'text that is not empty',
  (value) => typeof value === 'string' && value !== '',
);
const flag = constant('true or false', (value) => typeof value === 'boolean');
const record = constant(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);
const oneOf = (choices: string[]) =>
  constant(choices.map((choice) => `"${choice}"`).join(' or '), (value) =>
    choices.includes(value as string),
  );

const READERS: Record<keyof Options, Reader> = {
  id: text,
  name: text,
  from: text,
  optional: flag,
  aggregate: flag,
  nullable: flag,
  proxy: flag,
  immediate: flag,
  mandatory: flag,
  config: record,
  properties: record,
  policy: oneOf(POLICIES),
  strategy: oneOf(STRATEGIES),
  timeout: constant(
    `0 to ${LONGEST_TIMEOUT} milliseconds`,
    (value) => typeof value === 'number' && value >= 0 && value <= LONGEST_TIMEOUT,
  ),
  comparator: readLink,
  defaultImplementation: readLink,
  exception: readLink,
  filter(context, entry, option) {
    const filter = text(context, entry, option) as string | undefined;
    return filter && checkFilter(context, filter, entry.value);
  },
  specification: (context, { value }) => readSpecification(context, value),
  specifications(context, { value }, option) {
    const list = followConstants(context, value);
    if (!context.ts.isArrayLiteralExpression(list) || !list.elements.length) {
      return report(context, value, 'badOption', {
        option,
        expected: 'an array literal with at least one specification',
      });
    }
    return list.elements.flatMap((item) => readSpecification(context, item) ?? []);
  },
  requires(context, { value }, option) {
    const entries = objectEntries(context, value);
    if (!entries) return report(context, value, 'notConstant', { what: `the option "${option}"` });
    return [...entries].map(([parameter, entry]) => ({
      parameter,
      options: readOptions(context, 'Component', DEPENDENCY_OPTIONS, entry.value),
      at: locate(entry.at),
    }));
  },
};

export function readOptions(
  context: Context,
  decorator: string,
  allowed: readonly (keyof Options)[],
  argument: ts.Expression,
): Options {
  const entries = objectEntries(context, argument);
  if (!entries) report(context, argument, 'notConstant', { what: `the options of @${decorator}` });
  const options: Record<string, unknown> = {};
  for (const [option, entry] of entries ?? []) {
    const known = allowed.find((name) => name === option);
    if (known) options[option] = READERS[known](context, entry, option);
    else
      report(context, entry.at, 'unknownOption', {
        decorator,
        option,
        suggestion: suggest(option, allowed),
      });
  }
  return options;
}

/** Returns the filter if it is well formed. */
export function checkFilter(
  context: Context,
  filter: string,
  at: ts.Node | Location,
): string | undefined {
  try {
    parseFilterTree(filter);
    return filter;
  } catch (error) {
    if (!(error instanceof FilterSyntaxError)) throw error;
    const { reason, position } = error;
    return report(context, at, 'malformedFilter', {
      filter: JSON.stringify(filter.slice(0, 200)),
      reason,
      position,
    });
  }
}

export function readSpecification(
  context: Context,
  expression: ts.Expression,
): Specification | undefined {
  const { ts, checker } = context;
  const node = followConstants(context, expression);
  if (isSpecCall(context, node)) return specificationOfCall(context, node);
  const symbol = resolvedSymbol(context, node);
  if (symbol && symbol.flags & ts.SymbolFlags.Class)
    return specificationOf(context, checker.getDeclaredTypeOfSymbol(symbol), expression);
  const name = evaluate(context, node);
  if (typeof name === 'string' && name) return specificationNamed(name);
  // A `const` from a declaration file has lost its `spec<T>()`, but not its type.
  const brand = symbol && checker.getTypeAtLocation(node).getProperty('__service');
  if (brand)
    return specificationOf(
      context,
      checker.getTypeOfSymbol(brand).getNonNullableType(),
      expression,
    );
  return report(context, expression, 'badOption', {
    option: 'specification',
    expected: 'spec<T>(), a class or a constant name',
  });
}

function readLink(
  context: Context,
  { value, through }: ObjectEntry,
  option: string,
): TypedLink | undefined {
  const { ts, checker } = context;
  const node = unwrap(ts, value);
  if (ts.isIdentifier(node) && node.text === 'undefined') return undefined;
  const declaration: ts.NamedDeclaration | undefined = resolvedSymbol(
    context,
    node,
  )?.valueDeclaration;
  const name = declaration?.name?.getText() ?? '(inline)';
  const link = through
    ? { name, expression: through, property: option }
    : { name, expression: value };
  return { link, type: checker.getTypeAtLocation(value) };
}
