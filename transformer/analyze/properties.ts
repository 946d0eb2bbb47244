/** Configured properties, service properties and controllers. */
import type ts from 'typescript';
import type {
  ControllerEntry,
  PropertyEntry,
  PropertyType,
  ScalarType,
} from '../../runtime/manifest.js';
import { isAssignmentTarget, memberOfThis, walk } from '../syntax.js';
import { memberName, plainName, type Annotation } from './annotations.js';
import { isRequired, parametersOf, reportSignature } from './callback.js';
import { evaluate, NOT_CONSTANT } from './constants.js';
import { positionOf, report, type Context } from './context.js';
import { ownConstructor, placeOf } from './dependency-members.js';
import { firstTypeArgument, withoutNullish } from './shape.js';

export function readProperties(
  context: Context,
  annotations: Annotation[],
  inherited: PropertyEntry[],
): PropertyEntry[] {
  const memberOf = ({ field, method, accessor }: PropertyEntry) => field ?? method ?? accessor;
  const entries = new Map(inherited.map((entry) => [memberOf(entry), entry]));
  const own = annotations.filter(({ kind }) => kind === 'Property' || kind === 'ServiceProperty');
  for (const target of new Set(
    own.map((annotation) => annotation.target).sort((a, b) => a.pos - b.pos),
  )) {
    const onMember = own.filter((annotation) => annotation.target === target);
    const entry = propertyEntry(context, onMember);
    if (
      [...entries.values()].some(
        (other) => other.name === entry.name && memberOf(other) !== memberOf(entry),
      )
    ) {
      report(context, onMember[0]!.at, 'duplicateProperty', { name: entry.name });
    }
    entries.set(memberOf(entry), entry);
  }
  return [...entries.values()];
}

export function readController(
  context: Context,
  annotations: Annotation[],
  kind: 'Controller' | 'ServiceController',
): ControllerEntry | undefined {
  const [first, second] = annotations.filter((annotation) => annotation.kind === kind);
  if (second) report(context, second.at, 'clashingDecorators', { decorator: kind, other: kind });
  if (!first) return undefined;
  const field = first.target as ts.PropertyDeclaration;
  const { flags } = withoutNullish(context.checker.getTypeAtLocation(field));
  if (!(flags & (context.ts.TypeFlags.BooleanLike | context.ts.TypeFlags.Any))) {
    report(context, first.at, 'misplacedDecorator', { decorator: kind, place: 'a boolean field' });
  }
  const startsTrue =
    (!field.initializer || evaluate(context, field.initializer) === true) &&
    !isSetByConstructor(context, field);
  return { field: memberName(field), computed: startsTrue ? undefined : true };
}

function propertyEntry(context: Context, annotations: Annotation[]): PropertyEntry {
  const { ts, checker } = context;
  const first = annotations[0]!;
  const { target } = first;
  const member = memberName(target);
  const field = ts.isPropertyDeclaration(target) ? target : undefined;
  const parameters = field ? [] : parametersOf(target);
  if (!field && (!parameters.length || parameters.filter(isRequired).length > 1))
    reportSignature(context, first, '(value)');
  const declared = checker.getTypeAtLocation(parameters[0] ?? target);
  const published = annotations.some(({ kind }) => kind === 'ServiceProperty');
  const initial = field?.initializer && evaluate(context, field.initializer);
  const isMethod = ts.isMethodDeclaration(target);
  const defaultName = isMethod
    ? plainName(member).replace(/^set(\p{Lu})/u, (_, letter: string) => letter.toLowerCase())
    : plainName(member);
  return {
    name: annotations.find(({ options }) => options.name)?.options.name ?? defaultName,
    [field ? 'field' : isMethod ? 'method' : 'accessor']: member,
    ...typeOf(context, withoutNullish(declared)),
    mandatory: annotations.some(({ options }) => options.mandatory),
    published,
    value: initial === NOT_CONSTANT ? undefined : initial,
    computed:
      initial === NOT_CONSTANT || (field && isSetByConstructor(context, field)) ? true : undefined,
    assigned: published && field && isAssignedIn(context, field.parent, field) ? true : undefined,
    source: positionOf(context, placeOf(first)),
  };
}

function typeOf(
  context: Context,
  type: ts.Type,
): { type: PropertyType; choices?: (string | number)[] } {
  if (context.checker.isArrayType(type)) {
    const item = scalarTypeOf(context, firstTypeArgument(context, type));
    return { type: item ? `${item}[]` : 'any' };
  }
  const parts = type.isUnion() ? type.types : [];
  const choices = parts.flatMap((part) =>
    part.isStringLiteral() || part.isNumberLiteral() ? part.value : [],
  );
  const scalar = scalarTypeOf(context, type);
  return {
    type: scalar ?? 'any',
    choices: scalar && parts.length && choices.length === parts.length ? choices.sort() : undefined,
  };
}

function scalarTypeOf({ ts }: Context, type: ts.Type): ScalarType | undefined {
  const { StringLike, NumberLike, BooleanLike, BigIntLike } = ts.TypeFlags;
  const flags = {
    string: StringLike,
    number: NumberLike,
    boolean: BooleanLike,
    bigint: BigIntLike,
  };
  const parts = type.isUnion() ? type.types : [type];
  return (Object.keys(flags) as ScalarType[]).find((name) =>
    parts.every((part) => part.flags & flags[name]),
  );
}

function isSetByConstructor(context: Context, field: ts.PropertyDeclaration): boolean {
  const constructor = ownConstructor(context, field.parent);
  return !!constructor && isAssignedIn(context, constructor, field);
}

function isAssignedIn({ ts }: Context, root: ts.Node, field: ts.PropertyDeclaration): boolean {
  const name = field.name.getText();
  let isAssigned = false;
  walk(ts, root, (node) => {
    isAssigned ||= memberOfThis(ts, node) === name && isAssignmentTarget(ts, node);
  });
  return isAssigned;
}
