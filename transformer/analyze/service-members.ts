/** The members of a service type, from which its proxy and its nullable object are generated. */
import type ts from 'typescript';
import type { ServiceMember, ServiceModel } from '../model.js';
import { isFromIpojo, packageNameOf, type Context } from './context.js';
import { isUntyped, withoutNullish } from './shape.js';

export function serviceModelOf(context: Context, type: ts.Type): ServiceModel | undefined {
  if (isUntyped(context, type)) return undefined;
  const members = type.getProperties().flatMap((symbol) => memberOf(context, symbol) ?? []);
  return {
    // Sorted, so that the output does not depend on the order in which the checker met them.
    members: members.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)),
    isCallable: type.getCallSignatures().length + type.getConstructSignatures().length > 0,
    isOpen: context.checker.getIndexInfosOfType(type).length > 0,
  };
}

export function isPromiseLike(context: Context, type: ts.Type): boolean {
  if (type.isUnion()) return type.types.some((each) => isPromiseLike(context, each));
  return context.checker.getApparentType(type).getProperty('then') !== undefined;
}

/** Whether a type can be called on: what tells a service from data. */
export function hasBehaviour({ checker }: Context, type: ts.Type): boolean {
  const isFunction = (each: ts.Type) => each.getCallSignatures().length > 0;
  return (
    isFunction(type) ||
    type
      .getProperties()
      .some((member) => isFunction(withoutNullish(checker.getTypeOfSymbol(member))))
  );
}

/** The platform's own types: they are everywhere, and say nothing about services. */
export function isPlatformType(context: Context, symbol: ts.Symbol | undefined): boolean {
  return (
    !isFromIpojo(context, symbol) &&
    /^(global|@types\/(node|bun|deno)|bun-types|undici-types)$/.test(
      packageNameOf(context, symbol) ?? '',
    )
  );
}

function memberOf(context: Context, symbol: ts.Symbol): ServiceMember | undefined {
  const { ts, checker } = context;
  const declaration: ts.NamedDeclaration | undefined = symbol.declarations?.[0];
  if (
    declaration &&
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
  )
    return undefined;
  if (declaration?.name && ts.isPrivateIdentifier(declaration.name)) return undefined;
  const isSymbol = String(symbol.escapedName).startsWith('__@');
  // Woven code cannot name a unique symbol, so the runtime forwards those members.
  const key = isSymbol
    ? /^\[Symbol\.(\w+)\]$/.exec(declaration?.name?.getText() ?? '')?.[1]
    : symbol.name;
  if (key === undefined || key === 'constructor' || key === '__proto__') return undefined;

  const type = checker.getTypeOfSymbol(symbol);
  const [signature, ...overloads] = withoutNullish(type).getCallSignatures();
  const isMethod =
    symbol.flags & ts.SymbolFlags.Method && !(symbol.flags & ts.SymbolFlags.Optional);
  const result = signature?.getReturnType() ?? type;
  const isPromise = [result, ...overloads.map((each) => each.getReturnType())].every((each) =>
    isAlwaysPromise(context, each),
  );
  const kind = isMethod ? 'method' : signature ? 'function' : 'property';
  return {
    key,
    isSymbol,
    kind,
    isPromise,
    result: resultKind(context, (isPromise && checker.getAwaitedType(result)) || result),
  };
}

function isAlwaysPromise(context: Context, type: ts.Type): boolean {
  return (type.isUnion() ? type.types : [type]).every((each) => isPromiseLike(context, each));
}

function resultKind({ ts }: Context, type: ts.Type): ServiceMember['result'] {
  const parts = type.isUnion() ? type.types : [type];
  const isAll = (flags: ts.TypeFlags) =>
    parts.every((part) =>
      (part.isIntersection() ? part.types : [part]).some((each) => each.flags & flags),
    );
  if (isAll(ts.TypeFlags.NumberLike)) return 'number';
  if (isAll(ts.TypeFlags.BigIntLike)) return 'bigint';
  if (isAll(ts.TypeFlags.BooleanLike)) return 'boolean';
  return isAll(ts.TypeFlags.VoidLike) ? 'void' : 'other';
}
