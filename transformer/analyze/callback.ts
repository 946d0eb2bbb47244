/** The signatures of callbacks. */
import type ts from 'typescript';
import type { CallbackParameter, ClassEntry, LifecycleCallback } from '../../runtime/manifest.js';
import { memberName, plainName, type Annotation, type AnnotationKind } from './annotations.js';
import { report, type Context } from './context.js';
import { firstTypeArgument, isUntyped, qualifiedName, withoutNullish } from './shape.js';

const LIFECYCLE: Partial<Record<AnnotationKind, [LifecycleCallback, argument?: string]>> = {
  Validate: ['validate'],
  Invalidate: ['invalidate'],
  Updated: ['updated', 'configuration'],
  PostRegistration: ['postRegistration', 'reference'],
  PostUnregistration: ['postUnregistration', 'reference'],
};

export interface CallbackSignature {
  parameters: CallbackParameter[];
  service?: ts.Type;
}

export function parametersOf(method: ts.Node): ts.ParameterDeclaration[] {
  return (method as ts.MethodDeclaration).parameters.filter(
    ({ name }) => name.getText() !== 'this',
  );
}

export const isRequired = (parameter: ts.ParameterDeclaration): boolean =>
  !(parameter.questionToken ?? parameter.initializer ?? parameter.dotDotDotToken);

export function reportSignature(
  context: Context,
  { kind, target }: Annotation,
  expected: string,
): undefined {
  return report(context, target, 'badCallback', {
    decorator: kind,
    member: plainName(memberName(target)),
    expected,
  });
}

export function dependencyCallbackSignature(
  context: Context,
  annotation: Annotation,
): CallbackSignature | undefined {
  const { ts, checker } = context;
  const declared = parametersOf(annotation.target);
  const [first, second] = declared.map((parameter) =>
    withoutNullish(checker.getTypeAtLocation(parameter)),
  );
  const isReference = (type: ts.Type) => qualifiedName(context, type) === 'ipojo#ServiceReference';
  const isMap = (type: ts.Type) => /^global#(Readonly)?Map$/.test(qualifiedName(context, type));
  const isRecord = (type: ts.Type) =>
    isUntyped(context, type) ||
    type.flags & ts.TypeFlags.NonPrimitive ||
    (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
      !type.getCallSignatures().length &&
      !type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method));

  if (!first) return { parameters: [] };
  if (declared.length <= 2 && !declared.some(({ dotDotDotToken }) => dotDotDotToken)) {
    if (isReference(first)) {
      if (!second) return { parameters: ['reference'], service: firstTypeArgument(context, first) };
    } else if (!second) return { parameters: ['service'], service: first };
    else if (isReference(second)) return { parameters: ['service', 'reference'], service: first };
    else if (isMap(second)) return { parameters: ['service', 'map'], service: first };
    else if (isRecord(second)) return { parameters: ['service', 'properties'], service: first };
  }
  return reportSignature(
    context,
    annotation,
    '(), (service), (reference), (service, reference), (service, Map) or (service, properties)',
  );
}

/** The id in a name such as `bindHello`. `settle` has no prefix, since no word follows `set`. */
export function idInName(method: string): string | undefined {
  return /^(?:bind|unbind|modified|set|unset|add|remove)(\P{Ll}.*)$/u.exec(plainName(method))?.[1];
}

export function lifecycleCallbacks(
  context: Context,
  annotations: Annotation[],
  inherited: ClassEntry | undefined,
): ClassEntry['callbacks'] {
  const callbacks = { ...inherited?.callbacks };
  for (const annotation of annotations) {
    const [kind, argument] = LIFECYCLE[annotation.kind] ?? [];
    if (!kind) continue;
    if (parametersOf(annotation.target).filter(isRequired).length > (argument ? 1 : 0)) {
      reportSignature(context, annotation, argument ? `() or (${argument})` : 'no parameters');
    }
    callbacks[kind] = [...new Set([...(callbacks[kind] ?? []), memberName(annotation.target)])];
  }
  const kinds = Object.values(LIFECYCLE).map(([kind]) => kind);
  return Object.fromEntries(
    kinds.filter((kind) => callbacks[kind]).map((kind) => [kind, callbacks[kind]]),
  );
}
