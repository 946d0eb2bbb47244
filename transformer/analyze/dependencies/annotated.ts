/** The dependency members that annotations mark: fields and callbacks. */
import type ts from 'typescript';
import {
  locationOf,
  memberName,
  orderIn,
  plainName,
  type Annotation,
} from '../annotations/annotations.js';
import { typeIn } from '../classes/generics.js';
import type { Context } from '../context.js';
import { dependencyCallbackSignature } from '../members/callback.js';
import { shapeOf } from '../types/shape.js';
import { infer, type DependencyMember } from './member.js';

const CALLBACK_TYPES = { Bind: 'bind', Unbind: 'unbind', Modified: 'modified' } as const;

export function annotatedMember(
  context: Context,
  type: ts.ClassDeclaration,
  annotation: Annotation,
): DependencyMember | undefined {
  const { ts } = context;
  const { kind, target, options, unreadable, group } = annotation;
  const order = orderIn(type, target);
  const common = { options, unreadable, group, at: locationOf(annotation) };
  if (kind === 'Bind' || kind === 'Unbind' || kind === 'Modified') {
    return { order, ...common, ...callbackMember(context, type, annotation, CALLBACK_TYPES[kind]) };
  }
  if (kind !== 'Requires' || ts.isParameter(target)) return undefined;
  if (ts.isPropertyDeclaration(target)) {
    return { order, ...common, ...fieldMember(context, type, annotation, target) };
  }
  // A descriptor may require a service for the class as a whole.
  return { order, ...common, name: options.specification?.shortName ?? type.name!.text };
}

function fieldMember(
  context: Context,
  owner: ts.Node,
  annotation: Annotation,
  node: ts.PropertyDeclaration,
) {
  const field = memberName(node);
  const name = plainName(field);
  const shape = shapeOf(
    context,
    node,
    typeIn(context, owner, node, context.checker.getTypeAtLocation(node)),
  );
  const service = { type: shape.service, node };
  return { name, field, shape, ...infer(context, annotation, service, locationOf(annotation)) };
}

function callbackMember(
  context: Context,
  owner: ts.Node,
  annotation: Annotation,
  type: (typeof CALLBACK_TYPES)[keyof typeof CALLBACK_TYPES],
) {
  const at = locationOf(annotation);
  const method = memberName(annotation.target);
  const signature = dependencyCallbackSignature(context, annotation);
  const service = signature?.service && {
    ...signature.service,
    type: typeIn(context, owner, annotation.target, signature.service.type),
  };
  return {
    name: plainName(method),
    callback: { type, method, parameters: signature?.parameters ?? [] },
    ...(signature ? infer(context, annotation, service, at) : { isFaulty: true }),
  };
}
