/** What a component publishes. */
import type ts from 'typescript';
import type { ProvidesEntry } from '../../../runtime/model/manifest.js';
import type { Annotation } from '../annotations/annotations.js';
import { report, type Context } from '../context.js';
import { bindingsOf, instantiate } from '../types/instantiation.js';
import { isPlatformType } from '../types/service-members.js';
import { specificationOf, trySpecification } from '../types/specification.js';
import { Unnamable } from '../types/type-names.js';

interface Supertype {
  type: ts.Type;
  /** False for a base class, which is not published itself. */
  isContract: boolean;
  written?: ts.Node;
}

export function readProvides(
  context: Context,
  node: ts.ClassDeclaration,
  annotation: Annotation,
): ProvidesEntry {
  const { properties = {}, strategy = 'singleton' } = annotation.options;
  const names = chosen(context, node, annotation) ?? implemented(context, node);
  return { specifications: [...new Set(names)], properties, strategy };
}

function chosen(
  context: Context,
  node: ts.ClassDeclaration,
  { options, unreadable, at }: Annotation,
): string[] | undefined {
  const { checker } = context;
  if (!options.specifications) return unreadable?.has('specifications') ? [] : undefined;
  for (const { name, type } of options.specifications) {
    if (!type || checker.isTypeAssignableTo(checker.getTypeAtLocation(node), type)) continue;
    report(context, at, 'notImplemented', {
      class: node.name!.text,
      specification: name,
      role: 'specification',
    });
  }
  return options.specifications.map(({ name }) => name);
}

/** Every interface of the class, inherited ones included, else the class. */
function implemented(context: Context, node: ts.ClassDeclaration): string[] {
  const type = context.checker.getTypeAtLocation(node);
  const names = supertypesOf(context, type, [])
    .filter(({ isContract }) => isContract)
    .map(({ type, written }) => trySpecification(context, type, { at: node, written }))
    .flatMap((found) => (found instanceof Unnamable ? [] : found.name));
  return names.length ? names : [specificationOf(context, type, node)?.name ?? ''];
}

function supertypesOf(context: Context, type: ts.Type, path: ts.Type[]): Supertype[] {
  const declared = (type as Partial<ts.TypeReference>).target ?? type;
  if (path.includes(declared)) return []; // The compiler reports the cycle.
  return parentsOf(context, type).flatMap((parent) => [
    parent,
    ...supertypesOf(context, parent.type, [...path, declared]),
  ]);
}

function parentsOf(context: Context, type: ts.Type): Supertype[] {
  const { ts, checker } = context;
  if (type.isIntersection()) {
    const isClass = (part: ts.Type) => part.getSymbol()?.declarations?.some(ts.isClassLike);
    return type.types.map((part) => ({ type: part, isContract: !isClass(part) }));
  }
  const bindings = bindingsOf(context, type);
  const parents = (type.getSymbol()?.declarations ?? [])
    .flatMap((declaration) => (declaration as ts.InterfaceDeclaration).heritageClauses ?? [])
    .flatMap(({ token, parent, types }) =>
      types.map((written) => ({
        type: instantiate(context, checker.getTypeAtLocation(written), bindings),
        written,
        isContract: token === ts.SyntaxKind.ImplementsKeyword || !ts.isClassLike(parent),
      })),
    );
  // What `EventEmitter` or `Map` implements is not what the component is for.
  const bases = parents.filter(
    ({ isContract, type }) => !isContract && !isPlatformType(context, type.getSymbol()),
  );
  return [...parents.filter(({ isContract }) => isContract), ...bases];
}
