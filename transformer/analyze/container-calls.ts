/** The `container.register` and `container.create` calls, which count as providers in a wiring check. */
import type ts from 'typescript';
import type {
  ComponentEntry,
  CreationEntry,
  JsonObject,
  RegistrationEntry,
} from '../../runtime/manifest.js';
import { readClass } from './class.js';
import { evaluate, followConstants, NOT_CONSTANT } from './constants.js';
import {
  isFromIpojo,
  positionOf,
  resolvedSymbol,
  withOwnFindings,
  type Context,
} from './context.js';
import { readSpecification } from './options.js';

export function containerMethod(
  context: Context,
  { expression }: ts.CallExpression,
): 'register' | 'create' | undefined {
  const name = context.ts.isPropertyAccessExpression(expression) ? expression.name.text : undefined;
  return (name === 'register' || name === 'create') &&
    isFromIpojo(context, resolvedSymbol(context, expression))
    ? name
    : undefined;
}

export function readRegistration(outer: Context, call: ts.CallExpression): RegistrationEntry {
  const context = withOwnFindings(outer); // What cannot be known here is no error.
  const { ts } = context;
  const [first, , properties] = call.arguments;
  const given = first && followConstants(context, first);
  const items = !given ? [] : ts.isArrayLiteralExpression(given) ? given.elements : [given];
  const names = items.map((item) => readSpecification(context, item)?.name);
  return {
    specifications: names.every((name) => name !== undefined) ? names : undefined,
    properties: constantObject(context, properties),
    source: positionOf(context, call),
  };
}

export function readCreation(outer: Context, call: ts.CallExpression): CreationEntry {
  const context = withOwnFindings(outer);
  const [first, config] = call.arguments;
  return {
    component: first && componentName(context, first),
    config: constantObject(context, config),
    source: positionOf(context, call),
  };
}

function componentName(context: Context, expression: ts.Expression): string | undefined {
  const declaration = resolvedSymbol(
    context,
    followConstants(context, expression),
  )?.valueDeclaration;
  if (!declaration || !context.ts.isClassDeclaration(declaration)) {
    const name = evaluate(context, expression);
    return typeof name === 'string' ? name : undefined;
  }
  const file = declaration.getSourceFile();
  try {
    const entry = file.isDeclarationFile
      ? context.packages.entryFor(file.fileName, declaration.name?.text ?? '')
      : readClass(context, declaration)?.entry;
    return (entry as ComponentEntry | undefined)?.name;
  } catch {
    return undefined; // An unusable manifest is reported where it is needed.
  }
}

function constantObject(
  context: Context,
  expression: ts.Expression | undefined,
): JsonObject | undefined {
  const value = expression ? evaluate(context, expression) : {};
  return value === NOT_CONSTANT ? undefined : ((value ?? {}) as JsonObject);
}
