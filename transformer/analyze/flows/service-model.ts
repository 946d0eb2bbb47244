/** The members of a service type, from which its proxy and its nullable object are made. */
import type ts from 'typescript';
import type { ServiceMember, ServiceModel } from '../../model.js';
import type { Context } from '../context.js';
import { isPromiseLike, isPublic } from '../types/service-members.js';
import { alternativesOf, isUntyped, partsOf, withoutNullish } from '../types/shape.js';
import { kindOfSignatures } from './call-kinds.js';

/** Many classes may require one large type. */
const models = new WeakMap<ts.Type, ServiceModel>();

export function serviceModelOf(context: Context, type: ts.Type): ServiceModel | undefined {
  if (isUntyped(context, type)) return undefined;
  if (!models.has(type)) models.set(type, modelOf(context, type));
  return models.get(type);
}

function modelOf(context: Context, type: ts.Type): ServiceModel {
  const calls = type.getCallSignatures();
  const isCallable = calls.length + type.getConstructSignatures().length > 0;
  const members = type.getProperties().flatMap((symbol) => memberOf(context, symbol) ?? []);
  return {
    // Sorted, so that the output does not depend on the order in which the checker met them.
    members: members.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)),
    call: isCallable ? kindOfSignatures(context, '', calls) : undefined,
    isClass: partsOf(type).some(
      (part) => (part.getSymbol()?.flags ?? 0) & context.ts.SymbolFlags.Class,
    ),
    isOpen: context.checker.getIndexInfosOfType(type).length > 0,
  };
}

function memberOf(context: Context, symbol: ts.Symbol): ServiceMember | undefined {
  const { ts, checker } = context;
  const key = isPublic(context, symbol) && keyOf(context, symbol);
  if (!key) return undefined;
  const type = checker.getTypeOfSymbol(symbol);
  const signatures = withoutNullish(type).getCallSignatures();
  const returned = signatures.map((signature) => signature.getReturnType());
  const [result = type] = returned;
  const isPromise = [result, ...returned]
    .flatMap(alternativesOf)
    .every((each) => isPromiseLike(context, each));
  const isMethod =
    symbol.flags & ts.SymbolFlags.Method && !(symbol.flags & ts.SymbolFlags.Optional);
  const kindOfValue = returned.length ? 'function' : 'property';
  return {
    key: key.key,
    isSymbol: key.isSymbol,
    kind: isMethod ? 'method' : kindOfValue,
    call: kindOfSignatures(context, key.key, signatures),
    isPromise,
    result: resultKind(context, (isPromise && checker.getAwaitedType(result)) || result),
  };
}

/** Woven code cannot name a unique symbol, so the runtime forwards those members. */
function keyOf(
  { ts }: Context,
  symbol: ts.Symbol,
): Pick<ServiceMember, 'key' | 'isSymbol'> | undefined {
  if (symbol.name === 'constructor' || symbol.name === '__proto__') return undefined;
  if (!String(symbol.escapedName).startsWith('__@')) return { key: symbol.name, isSymbol: false };
  const written = ts.getNameOfDeclaration(symbol.declarations?.[0])?.getText() ?? '';
  const wellKnown = /^\[Symbol\.(\w+)\]$/.exec(written)?.[1];
  return wellKnown ? { key: wellKnown, isSymbol: true } : undefined;
}

function resultKind({ ts }: Context, type: ts.Type): ServiceMember['result'] {
  const isAll = (wanted: ts.TypeFlags) =>
    alternativesOf(type).every((each) => partsOf(each).some(({ flags }) => flags & wanted));
  if (isAll(ts.TypeFlags.NumberLike)) return 'number';
  if (isAll(ts.TypeFlags.BigIntLike)) return 'bigint';
  if (isAll(ts.TypeFlags.BooleanLike)) return 'boolean';
  return isAll(ts.TypeFlags.VoidLike) ? 'void' : 'other';
}
