/** What the declared type of a field or parameter says about its dependency. */
import type ts from 'typescript';
import type { DependencyEntry } from '../../runtime/manifest.js';
import { packageNameOf, type Context } from './context.js';

export interface Shape {
  /** The type of one service. */
  service: ts.Type;
  collection?: DependencyEntry['collection'];
  /** What the type allows in place of a service. */
  absent?: 'undefined' | 'null';
}

const COLLECTIONS: Record<string, Shape['collection']> = {
  'global#Array': 'array',
  'global#ReadonlyArray': 'array',
  'global#Set': 'set',
  'global#ReadonlySet': 'set',
  'global#Iterable': 'list',
  'ipojo#ServiceList': 'list',
};

/** `package#Name` of a class or interface, for recognising well-known ones. */
export function qualifiedName(context: Context, type: ts.Type): string {
  const symbol = type.getSymbol();
  return `${packageNameOf(context, symbol)}#${symbol?.name}`;
}

export function firstTypeArgument({ checker }: Context, type: ts.Type): ts.Type {
  return checker.getTypeArguments(type as ts.TypeReference)[0]!;
}

export const isUntyped = ({ ts }: Context, type: ts.Type): boolean =>
  !!(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));

/** Unlike the checker's own, this leaves `unknown` and type parameters as they are. */
export const withoutNullish = (type: ts.Type): ts.Type =>
  type.isUnion() ? type.getNonNullableType() : type;

export function shapeOf(
  context: Context,
  declaration: ts.PropertyDeclaration | ts.ParameterDeclaration,
  type: ts.Type,
): Shape {
  const { ts } = context;
  // The syntax counts too: without `strictNullChecks` the checker drops `null` and `undefined`.
  const written =
    declaration.type && ts.isUnionTypeNode(declaration.type)
      ? declaration.type.types.map((each) => each.getText())
      : [];
  const allows = (name: string, flag: ts.TypeFlags) =>
    written.includes(name) || (type.isUnion() && type.types.some(({ flags }) => flags & flag));
  const hasDefault = ts.isParameter(declaration) && declaration.initializer;
  const allowsUndefined =
    declaration.questionToken ?? (!hasDefault && allows('undefined', ts.TypeFlags.Undefined));
  const absent = allowsUndefined
    ? 'undefined'
    : allows('null', ts.TypeFlags.Null)
      ? 'null'
      : undefined;
  const present = withoutNullish(type);
  const collection = COLLECTIONS[qualifiedName(context, present)];
  return {
    service: collection ? firstTypeArgument(context, present) : present,
    collection,
    absent,
  };
}
