/** What the declared type of a field or parameter says about its dependency. */
import type ts from 'typescript';
import type { DependencyEntry } from '../../../runtime/model/manifest.js';
import { packageNameOf, type Context } from '../context.js';
import { writtenAlternatives } from './aliases.js';

export interface Shape {
  /** The type of one service. */
  service: ts.Type;
  collection?: DependencyEntry['collection'];
  /** What the type allows in place of a service. */
  absent?: 'undefined' | 'null';
}

type Holder = ts.PropertyDeclaration | ts.ParameterDeclaration;

const COLLECTIONS: Record<string, Shape['collection']> = {
  'global#Array': 'array',
  'global#ReadonlyArray': 'array',
  'global#Set': 'set',
  'global#ReadonlySet': 'set',
  'global#Iterable': 'list',
  'ipojo#ServiceList': 'list',
};

export function shapeOf(context: Context, holder: Holder, type: ts.Type): Shape {
  const present = withoutNullish(type);
  const collection = COLLECTIONS[qualifiedName(context, present)];
  return {
    service: collection ? firstTypeArgument(context, present) : present,
    collection,
    absent: absentValueOf(context, holder, type),
  };
}

function absentValueOf(context: Context, holder: Holder, type: ts.Type): Shape['absent'] {
  const { ts } = context;
  if (holder.questionToken) return 'undefined';
  // The syntax counts too: without `strictNullChecks` the checker drops `null` and `undefined`.
  const written = holder.type ? writtenAlternatives(context, holder.type) : [];
  const allows = (keyword: string, flag: ts.TypeFlags) =>
    alternativesOf(type).some(({ flags }) => flags & flag) ||
    written.some((node) => node.getText() === keyword);
  // A default value adds `undefined` to the type that callers see.
  if (!holder.initializer && allows('undefined', ts.TypeFlags.Undefined)) return 'undefined';
  return allows('null', ts.TypeFlags.Null) ? 'null' : undefined;
}

/** `package#Name` of a class or interface, for recognising well-known ones. */
export function qualifiedName(context: Context, type: ts.Type): string {
  const symbol = type.getSymbol();
  return `${packageNameOf(context, symbol)}#${symbol?.name}`;
}

export function firstTypeArgument({ checker }: Context, type: ts.Type): ts.Type {
  return checker.getTypeArguments(type as ts.TypeReference)[0] ?? checker.getAnyType();
}

export const isUntyped = ({ ts }: Context, type: ts.Type): boolean =>
  !!(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));

/** Whether a value of one type can be of the other. */
export function areRelated({ checker }: Context, a: ts.Type, b: ts.Type): boolean {
  return checker.isTypeAssignableTo(a, b) || checker.isTypeAssignableTo(b, a);
}

/** Unlike the checker's own, this leaves `unknown` and type parameters as they are. */
export function withoutNullish(type: ts.Type): ts.Type {
  return type.isUnion() ? type.getNonNullableType() : type;
}

/** The members of a union, or the type alone. */
export const alternativesOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

/** The members of an intersection, or the type alone. */
export const partsOf = (type: ts.Type): ts.Type[] => (type.isIntersection() ? type.types : [type]);

export const isObjectType = ({ ts }: Context, type: ts.Type): boolean =>
  partsOf(type).every(({ flags }) => flags & ts.TypeFlags.Object);
