/** What a class's own code does to its fields. */
import type ts from 'typescript';
import { hasModifier, isAssignmentTarget, memberOfThis, walk } from '../../syntax.js';
import { memberName } from '../annotations/annotations.js';
import type { Context } from '../context.js';
import { ownConstructor } from './callback.js';

export function instanceFields(
  { ts }: Context,
  type: ts.ClassLikeDeclaration,
): ts.PropertyDeclaration[] {
  return type.members
    .filter(ts.isPropertyDeclaration)
    .filter((node) => ts.isMemberName(node.name))
    .filter((node) => !hasModifier(ts, node, ts.SyntaxKind.StaticKeyword));
}

/** The class that declares a member, and then the subclass that has inherited it, if it has. */
export function classesDeclaring(
  type: ts.ClassDeclaration,
  member: ts.Node,
): ts.ClassDeclaration[] {
  return [...new Set([member.parent as ts.ClassDeclaration, type])];
}

/** The class's own declaration of a field, unless that only narrows its type. */
export function ownField(
  context: Context,
  type: ts.ClassDeclaration,
  field: string,
): ts.PropertyDeclaration | undefined {
  const { ts } = context;
  return instanceFields(context, type).find(
    (node) => memberName(node) === field && !hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword),
  );
}

export function isSetByConstructor(
  context: Context,
  type: ts.ClassDeclaration,
  field: string,
): boolean {
  const constructor = ownConstructor(context, type);
  return !!constructor && isAssignedIn(context, constructor, field);
}

export function isAssignedIn({ ts }: Context, root: ts.Node, field: string): boolean {
  const written = field.replace(/^.*#/, '#');
  let isAssigned = false;
  walk(ts, root, (node) => {
    isAssigned ||= memberOfThis(ts, node) === written && isAssignmentTarget(ts, node);
    return !isAssigned;
  });
  return isAssigned;
}
