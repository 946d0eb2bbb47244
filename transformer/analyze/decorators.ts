/** Finds ipojo's decorators by what they resolve to, and reads them into annotations. */
import type ts from 'typescript';
import { hasModifier, unwrap } from '../syntax.js';
import { ANNOTATIONS, type Annotation, type AnnotationKind, type Place } from './annotations.js';
import { ipojoExport, locate, report, type Context } from './context.js';
import { readOptions } from './options.js';

const PLACE_NAMES: Record<Place, string> = {
  class: 'a class',
  field: 'a field',
  method: 'a method',
  setter: 'a set accessor',
  parameter: 'a constructor parameter',
};

/** These turn a field into something that another decorator could not wrap. */
const TAKES_OVER_FIELD: AnnotationKind[] = [
  'Requires',
  'ServiceProperty',
  'Controller',
  'ServiceController',
];

export function readDecorators(context: Context, type: ts.ClassLikeDeclaration) {
  const { ts } = context;
  const annotations: Annotation[] = [];
  const decorators: ts.Decorator[] = [];
  const targets = [
    type,
    ...type.members.flatMap((member) => [
      member,
      ...(ts.isFunctionLike(member) ? member.parameters : []),
    ]),
  ];
  for (const target of targets) {
    const written = (target as ts.HasDecorators).modifiers?.filter(ts.isDecorator) ?? [];
    const kinds = written.map((decorator) => kindOf(context, decorator));
    for (const [index, decorator] of written.entries()) {
      const kind = kinds[index];
      if (!kind) continue;
      decorators.push(decorator);
      const at = locate(decorator);
      const call = unwrap(ts, decorator.expression);
      const argument = ts.isCallExpression(call) ? call.arguments[0] : undefined;
      const options = argument
        ? readOptions(context, kind, ANNOTATIONS[kind].options, argument)
        : {};
      const annotation = { kind, target, options, at };
      const foreign =
        ts.isPropertyDeclaration(target) &&
        TAKES_OVER_FIELD.includes(kind) &&
        written[kinds.indexOf(undefined)];
      if (foreign)
        report(context, at, 'clashingDecorators', {
          decorator: kind,
          other: calleeOf(context, foreign).getText(),
        });
      if (isWellPlaced(context, annotation)) annotations.push(annotation);
    }
  }
  return { annotations, decorators };
}

export function isWellPlaced(context: Context, { kind, target, at }: Annotation): boolean {
  const { ts } = context;
  const places: readonly Place[] = ANNOTATIONS[kind].places;
  const place = placeOf(context, target);
  const { name } = target as ts.NamedDeclaration;
  if (!place || !places.includes(place)) {
    report(context, at, 'misplacedDecorator', {
      decorator: kind,
      place: places.map((each) => PLACE_NAMES[each]).join(' or '),
    });
  } else if (hasModifier(ts, target, ts.SyntaxKind.StaticKeyword)) {
    report(context, at, 'staticMember', { decorator: kind, member: name!.getText() });
  } else if (place !== 'class' && place !== 'parameter' && !ts.isMemberName(name!)) {
    report(context, at, 'unsupportedName', { decorator: kind });
  } else return true;
  return false;
}

function calleeOf({ ts }: Context, decorator: ts.Decorator): ts.Expression {
  const expression = unwrap(ts, decorator.expression);
  return ts.isCallExpression(expression) ? unwrap(ts, expression.expression) : expression;
}

function kindOf(context: Context, decorator: ts.Decorator): AnnotationKind | undefined {
  const name = ipojoExport(context, calleeOf(context, decorator));
  return name && Object.hasOwn(ANNOTATIONS, name) ? (name as AnnotationKind) : undefined;
}

function placeOf({ ts }: Context, node: ts.Node): Place | undefined {
  if (ts.isClassLike(node)) return 'class';
  if (ts.isPropertyDeclaration(node)) return 'field';
  if (ts.isMethodDeclaration(node)) return 'method';
  if (ts.isSetAccessorDeclaration(node)) return 'setter';
  return ts.isParameter(node) && ts.isConstructorDeclaration(node.parent) ? 'parameter' : undefined;
}
