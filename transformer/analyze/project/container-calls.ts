/**
 * What the source does to a container, for the wiring check: the services and instances that it
 * adds, and the later changes that make their first properties no proof of anything.
 */
import type ts from 'typescript';
import {
  servicesOf,
  type ClassEntry,
  type CreationEntry,
  type RegistrationEntry,
} from '../../../runtime/model/manifest.js';
import { definitionsOf, type Bodies } from '../../model.js';
import { isAssignmentTarget } from '../../syntax.js';
import { readSpecification } from '../annotations/options.js';
import { readClass } from '../classes/class.js';
import {
  isFromIpojo,
  positionOf,
  resolvedSymbol,
  withOwnFindings,
  type Context,
} from '../context.js';
import { instanceFields } from '../members/fields.js';
import { evaluate, followConstants } from '../values/constants.js';
import { objectArgument } from '../values/object-arguments.js';
import { isComponent } from './link.js';

type Uses = Pick<Bodies, 'registrations' | 'creations'>;

const METHODS = ['register', 'setProperties', 'create', 'reconfigure', 'install', 'update'];

/** Takes any node, and adds to `uses` what it means for the wiring. */
export function readContainerUse(outer: Context, node: ts.Node, uses: Uses): void {
  const { ts } = outer;
  if (!ts.isPropertyAccessExpression(node)) return;
  if (isAssignmentTarget(ts, node)) return readAssignment(outer, node, uses);
  const method = node.name.text;
  if (!METHODS.includes(method) || !isFromIpojo(outer, resolvedSymbol(outer, node))) return;

  const context = { ...withOwnFindings(outer), aliases: outer.aliases }; // What cannot be known here is no error.
  const { parent, expression: receiver } = node;
  const call = ts.isCallExpression(parent) && parent.expression === node ? parent : undefined;
  const args = call?.arguments.some(ts.isSpreadElement) ? undefined : call?.arguments;
  const source = positionOf(context, call ?? node);
  const register = (specifications: string[] | undefined, index: number, update?: true) => {
    const { values: properties, computed } = objectArgument(context, args, index);
    uses.registrations.push({ specifications, properties, computed, update, source });
  };
  const create = (target: CreationEntry, index: number) => {
    const { values: config, computed } = objectArgument(context, args, index);
    uses.creations.push({ ...target, config, computed, source });
  };

  if (method === 'register') register(specificationsOf(context, args?.[0]), 2);
  else if (method === 'setProperties')
    register(specificationsOf(context, firstArgumentOf(context, receiver, 'register')), 0, true);
  else if (method === 'reconfigure') create({ ...instanceOf(context, receiver), update: true }, 0);
  else if (method === 'create') create(componentOf(context, args?.[0]), 1);
  if (!['create', 'install', 'update'].includes(method)) return;
  for (const argument of call?.arguments ?? []) {
    for (const foreign of foreignProviders(context, argument))
      uses.registrations.push({ ...foreign, source });
  }
}

/** A class's own assignments are in its manifest entry. This finds those of other code. */
function readAssignment(context: Context, node: ts.PropertyAccessExpression, uses: Uses): void {
  const { ts } = context;
  const owner = ts.findAncestor(node, ts.isClassLike);
  const isThis = node.expression.kind === ts.SyntaxKind.ThisKeyword;
  if (isThis && (!owner?.heritageClauses || isOwnField(context, owner, node))) return;
  const field = resolvedSymbol(context, node)?.valueDeclaration;
  if (!field || !ts.isPropertyDeclaration(field) || (isThis && field.parent === owner)) return;
  const names = entriesOf(context, field.parent)
    .flatMap(({ properties }) => properties)
    .flatMap((each) => (each.published && each.field === node.name.text ? each.name : []));
  if (!names.length) return;
  const source = positionOf(context, node);
  uses.creations.push({ computed: [...new Set(names)], update: true, source });
}

/** Spares the checker the commonest assignment: to a field that the class itself declares. */
function isOwnField(
  context: Context,
  owner: ts.ClassLikeDeclaration,
  node: ts.PropertyAccessExpression,
): boolean {
  const { ts } = context;
  const member = ts.findAncestor(
    node,
    (each): each is ts.SignatureDeclaration => ts.isFunctionLike(each) && !ts.isArrowFunction(each),
  );
  return (
    member?.parent === owner &&
    member.parameters[0]?.name.getText() !== 'this' &&
    instanceFields(context, owner).some(
      ({ name }) => (name as ts.MemberName).text === node.name.text,
    )
  );
}

function specificationsOf(context: Context, expression?: ts.Expression): string[] | undefined {
  if (!expression) return undefined;
  const given = followConstants(context, expression);
  const items = context.ts.isArrayLiteralExpression(given) ? given.elements : [given];
  const names = items.map((item) => readSpecification(context, item)?.name);
  return names.every((name) => name !== undefined) ? names : undefined;
}

/** The first argument of the call from which a handle came, if `const` names lead to that. */
function firstArgumentOf(context: Context, handle: ts.Expression, method: string) {
  const call = followConstants(context, handle);
  if (!context.ts.isCallExpression(call)) return undefined;
  const symbol = resolvedSymbol(context, call.expression);
  return symbol?.name === method && isFromIpojo(context, symbol) ? call.arguments[0] : undefined;
}

function instanceOf(context: Context, handle: ts.Expression): CreationEntry {
  const named = firstArgumentOf(context, handle, 'instance');
  const instance = named && evaluate(context, named);
  if (typeof instance === 'string') return { instance };
  return { component: componentOf(context, firstArgumentOf(context, handle, 'create')).component };
}

function componentOf(context: Context, expression?: ts.Expression): CreationEntry {
  if (!expression) return {};
  const declaration = classNamedBy(context, expression);
  if (declaration) {
    const { fileName, isDeclarationFile } = declaration.getSourceFile();
    const foreign = isDeclarationFile ? context.packages.of(fileName).name : undefined;
    const component = mainComponent(entriesOf(context, declaration));
    return { component: component?.name, package: foreign };
  }
  const name = evaluate(context, expression);
  return typeof name === 'string' ? { component: name } : {};
}

/** Another package's component provides its services even if that package is not being checked. */
function foreignProviders(context: Context, argument: ts.Expression): RegistrationEntry[] {
  const declaration = classNamedBy(context, argument);
  const file = declaration?.getSourceFile();
  if (!file?.isDeclarationFile) return [];
  const { name } = context.packages.of(file.fileName);
  return entriesOf(context, declaration!)
    .filter(isComponent)
    .flatMap(servicesOf)
    .map(({ specifications }) => ({ specifications, package: name }));
}

/** The one that `create(Class)` makes: the class's own, else the one with its name. */
function mainComponent(entries: ClassEntry[]) {
  return entries
    .filter(isComponent)
    .find((each) => each === entries[0] || each.name === each.className);
}

function classNamedBy(context: Context, expression: ts.Expression) {
  const symbol = resolvedSymbol(context, followConstants(context, expression));
  const declaration = symbol?.valueDeclaration;
  return declaration && context.ts.isClassDeclaration(declaration) ? declaration : undefined;
}

/** The class's own, then those of the further components that a descriptor makes of it. */
function entriesOf(context: Context, declaration: ts.ClassLikeDeclaration): ClassEntry[] {
  const { fileName, isDeclarationFile } = declaration.getSourceFile();
  try {
    if (isDeclarationFile)
      return context.packages.entriesFor(fileName, declaration.name?.text ?? '');
    const model = readClass(context, declaration);
    return model ? definitionsOf(model).map(({ entry }) => entry) : [];
  } catch {
    return []; // An unusable manifest is reported where it is needed.
  }
}
