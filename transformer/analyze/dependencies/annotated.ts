/** The dependency members that annotations mark: fields and callbacks. */
import type ts from 'typescript';
import { locationOf, memberName, plainName, type Annotation } from '../annotations.js';
import { dependencyCallbackSignature } from '../callback.js';
import { report, type Context } from '../context.js';
import { shapeOf } from '../shape.js';
import { infer, type DependencyMember } from './member.js';

const CALLBACK_TYPES = { Bind: 'bind', Unbind: 'unbind', Modified: 'modified' } as const;

export function annotatedMember(
  context: Context,
  annotation: Annotation,
): DependencyMember | undefined {
  const { ts } = context;
  const { kind, target, options, unreadable, group } = annotation;
  const common = { options, unreadable, group, order: target.pos, at: locationOf(annotation) };
  if (kind === 'Bind' || kind === 'Unbind' || kind === 'Modified') {
    return { ...common, ...callbackMember(context, annotation, CALLBACK_TYPES[kind]) };
  }
  if (kind !== 'Requires' || ts.isParameter(target)) return undefined;
  if (ts.isPropertyDeclaration(target)) {
    return { ...common, ...fieldMember(context, annotation, target) };
  }
  // A descriptor may require a service for the class as a whole.
  const className = (target as ts.ClassDeclaration).name!.text;
  return { ...common, name: options.specification?.shortName ?? className };
}

function fieldMember(context: Context, annotation: Annotation, node: ts.PropertyDeclaration) {
  const field = memberName(node);
  const name = plainName(field);
  if (node.initializer) report(context, node.initializer, 'assignedDependency', { member: name });
  const shape = shapeOf(context, node, context.checker.getTypeAtLocation(node));
  return { name, field, shape, ...infer(context, annotation, { type: shape.service, node }, node) };
}

function callbackMember(
  context: Context,
  annotation: Annotation,
  type: (typeof CALLBACK_TYPES)[keyof typeof CALLBACK_TYPES],
) {
  const { target } = annotation;
  const method = memberName(target);
  const signature = dependencyCallbackSignature(context, annotation);
  return {
    name: plainName(method),
    callback: { type, method, parameters: signature?.parameters ?? [] },
    ...(signature ? infer(context, annotation, signature.service, target) : { isFaulty: true }),
  };
}
