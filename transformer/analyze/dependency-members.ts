/** The fields, callbacks and constructor parameters that declare dependencies, each with its id. */
import type ts from 'typescript';
import type { DependencyCallback, DependencyEntry } from '../../runtime/manifest.js';
import { suggest, type Location } from '../diagnostics.js';
import { memberName, plainName, type Annotation, type DependencyOptions } from './annotations.js';
import { dependencyCallbackSignature, idInName, isRequired, parametersOf } from './callback.js';
import { locate, report, type Context } from './context.js';
import { hasBehaviour, isPlatformType } from './service-members.js';
import { isUntyped, shapeOf, type Shape } from './shape.js';
import { specificationOf, trySpecification, type Specification } from './specification.js';

export interface DependencyMember {
  id?: string;
  name: string;
  options: DependencyOptions;
  /** What its type says, unless an option says otherwise. */
  inferred?: Specification;
  /** Its type was refused, and that has been reported. */
  isFaulty?: boolean;
  shape?: Shape;
  field?: string;
  parameter?: number;
  callback?: DependencyCallback;
  at: Location;
  /** Its place in the class, which decides the order of binds. */
  order: number;
  group?: object;
}

const CALLBACK_TYPES = { Bind: 'bind', Unbind: 'unbind', Modified: 'modified' } as const;

export function dependencyMembers(
  context: Context,
  type: ts.ClassDeclaration,
  annotations: Annotation[],
  inherited: DependencyEntry[],
): DependencyMember[] {
  const { ts, checker } = context;
  const members = constructorMembers(context, type, annotations, inherited);
  for (const annotation of annotations) {
    const { kind, target, options, at, group } = annotation;
    const common = { options, group, order: target.pos };
    if (kind === 'Requires' && ts.isPropertyDeclaration(target)) {
      const field = memberName(target);
      if (target.initializer)
        report(context, target.initializer, 'assignedDependency', { member: plainName(field) });
      const shape = shapeOf(context, target, checker.getTypeAtLocation(target));
      members.push({
        ...common,
        ...infer(context, shape.service, options, target, true),
        name: plainName(field),
        field,
        shape,
        at: placeOf(annotation),
      });
    } else if (kind === 'Requires' && target === type) {
      members.push({ ...common, name: options.specification?.shortName ?? type.name!.text, at });
    } else if (kind === 'Bind' || kind === 'Unbind' || kind === 'Modified') {
      const signature = dependencyCallbackSignature(context, annotation);
      const method = memberName(target);
      const callback = {
        type: CALLBACK_TYPES[kind],
        method,
        parameters: signature?.parameters ?? [],
      };
      const inference = signature
        ? signature.service && infer(context, signature.service, options, target, false)
        : { isFaulty: true };
      members.push({
        ...common,
        ...inference,
        name: plainName(method),
        callback,
        at: placeOf(annotation),
      });
    }
  }
  members.sort((a, b) => a.order - b.order);
  assignIds(members, inherited);
  return members;
}

/** A decorated member is found at its name; a described one, in its descriptor. */
export function placeOf({ target, at }: Annotation): Location {
  return at.file === target.getSourceFile().fileName ? locate(target) : at;
}

function infer(
  context: Context,
  service: ts.Type,
  options: DependencyOptions,
  at: ts.Node,
  mustBeTyped: boolean,
) {
  if (options.specification || (!mustBeTyped && isUntyped(context, service))) return {};
  const inferred = specificationOf(context, service, at);
  return { inferred, isFaulty: !inferred };
}

function constructorMembers(
  context: Context,
  type: ts.ClassDeclaration,
  annotations: Annotation[],
  inherited: DependencyEntry[],
): DependencyMember[] {
  const component = annotations.find(({ kind }) => kind === 'Component');
  const requires = component?.options.requires ?? [];
  const parameters = constructorParameters(context, type);
  const names = parameters.map(({ node }) => node.name.getText());
  for (const { parameter, at } of requires) {
    if (!names.includes(parameter))
      report(context, at, 'unknownParameter', {
        member: parameter,
        suggestion: suggest(parameter, names),
      });
  }
  return parameters.flatMap(({ node, declared }, index): DependencyMember[] => {
    const name = names[index]!;
    const annotation = annotations.find(
      ({ kind, target }) => kind === 'Requires' && target === node,
    );
    const named = requires.find(({ parameter }) => parameter === name)?.options;
    const isOwn = node.parent.parent === type;
    const at = annotation ? placeOf(annotation) : locate(isOwn ? node : type);
    const options = { ...named, ...annotation?.options };
    const shape = shapeOf(context, node, declared);
    const member = {
      name,
      options,
      shape,
      parameter: index,
      at,
      order: isOwn ? node.pos : type.pos,
      group: annotation?.group,
    };
    if (annotation ?? named)
      return [{ ...member, ...infer(context, shape.service, options, isOwn ? node : type, true) }];
    if (!component || inherited.some(({ parameter }) => parameter === index)) return [];

    // A parameter that can be left out is a dependency only if it looks like a service.
    const looksLikeService =
      hasBehaviour(context, shape.service) && !isPlatformType(context, shape.service.getSymbol());
    if (node.dotDotDotToken || !(isRequired(node) || looksLikeService)) return [];
    const inferred = trySpecification(context, shape.service, at);
    if (typeof inferred !== 'string') return [{ ...member, inferred }];
    if (isRequired(node))
      report(context, at, 'notInjectable', {
        member: name,
        type: context.checker.typeToString(declared),
      });
    return [];
  });
}

export function ownConstructor(
  { ts }: Context,
  type: ts.ClassLikeDeclaration,
): ts.ConstructorDeclaration | undefined {
  return type.members.find(
    (member): member is ts.ConstructorDeclaration =>
      ts.isConstructorDeclaration(member) && !!member.body,
  );
}

function constructorParameters(context: Context, type: ts.ClassDeclaration) {
  const { ts, checker } = context;
  const own = ownConstructor(context, type);
  if (own)
    return parametersOf(own).map((node) => ({ node, declared: checker.getTypeAtLocation(node) }));
  if (!type.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)) return [];
  // The signature, not the declaration, has a generic base's type arguments filled in.
  const [signature] = checker
    .getTypeOfSymbol(checker.getTypeAtLocation(type).symbol)
    .getConstructSignatures();
  return (signature?.parameters ?? []).flatMap((symbol) => {
    const node = symbol.valueDeclaration;
    return node && ts.isParameter(node)
      ? [{ node, declared: checker.getTypeOfSymbol(symbol) }]
      : [];
  });
}

function assignIds(members: DependencyMember[], inherited: DependencyEntry[]): void {
  const typeName = ({ options, inferred }: DependencyMember) =>
    (options.specification ?? inferred)?.shortName;
  const fields = members.filter(({ field, options }) => field && !options.id);
  for (const member of members) {
    const { field, parameter, callback, options, name } = member;
    const wanted = typeName(member);
    if (options.id) member.id = options.id;
    else if (parameter !== undefined)
      member.id = inherited.find((entry) => entry.parameter === parameter)?.id ?? String(parameter);
    else if (callback) member.id = idInName(callback.method) ?? wanted;
    else if (!field) member.id = wanted;
    else {
      const isShared =
        fields.some((other) => other !== member && typeName(other) === wanted) ||
        members.some((other) => other.field && other.options.id === wanted) ||
        inherited.some((entry) => entry.id === wanted && entry.field);
      member.id =
        inherited.find((entry) => entry.field === field)?.id ??
        (isShared ? name : (wanted ?? name));
    }
  }
  for (const member of members) {
    if (!member.group) continue;
    const group = members.filter((other) => other.group === member.group);
    const leader =
      group.find(({ options }) => options.id) ??
      group.find(({ callback }) => !callback) ??
      group.find(({ id }) => id);
    member.id = leader?.id;
  }
}
