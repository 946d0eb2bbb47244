/** Which types can be specifications, and under which name. */
import type ts from 'typescript';
import type { Location } from '../../diagnostics.js';
import type { Specification } from '../../model.js';
import { report, type Context } from '../context.js';
import { locate } from '../location.js';
import { writtenAlias } from './aliases.js';
import { declaredName, noteUse } from './declared-names.js';
import { noteAliases, otherNames } from './other-names.js';
import { aliasReference, referenceOf, type Reference } from './references.js';
import { alternativesOf, isObjectType, isUntyped, partsOf } from './shape.js';
import { isOfFormat1, STYLES, type Style } from './spelling.js';
import { TOO_LARGE, TypeNamer, Unnamable } from './type-names.js';

export interface TypeUse {
  at: ts.Node | Location;
  /** The syntax that gave the type, where that is not `at`. */
  written?: ts.Node;
  /** It is in a generic class, whose subclasses will say what its type parameters are. */
  mayBeGeneric?: boolean;
}

/** How far the type arguments of a library's type are spelled, if all of them is too much. */
const DEPTHS = [Infinity, 12, 6, 3, 1, 0];

export function specificationNamed(name: string): Specification {
  return { name, shortName: name.replace(/<.*/s, '').replace(/^.*[#.]/s, '') };
}

/** Reports a type that cannot be one. */
export function specificationOf(
  context: Context,
  type: ts.Type,
  at: ts.Node | Location,
  written?: ts.Node,
  mayBeGeneric?: boolean,
): Specification | undefined {
  const found = trySpecification(context, type, { at, written, mayBeGeneric });
  if (!(found instanceof Unnamable)) return found;
  return report(context, at, 'notASpecification', {
    type: context.checker.typeToString(type),
    what: found.what,
  });
}

export function trySpecification(
  context: Context,
  type: ts.Type,
  { at, written = 'column' in at ? undefined : at, mayBeGeneric }: TypeUse,
): Specification | Unnamable {
  const unfit = unfitKindOf(context, type);
  if (mayBeGeneric && unfit?.endsWith('type parameter')) {
    return { name: context.checker.typeToString(type), shortName: '', type, isGeneric: true };
  }
  if (unfit) return new Unnamable(unfit);
  const reference = referenceOf(context, type) ?? writtenReference(context, type, written);
  if (!reference) return new Unnamable('a type without a name');
  const spelled = spell(context, reference, 'current');
  if (spelled instanceof Unnamable) return spelled;
  const { name, namer } = spelled;
  const { shortName } = declaredName(context, reference.declarations)!;
  const { isGeneric } = namer;
  if (isGeneric && !mayBeGeneric) return new Unnamable('built on a type parameter');

  const aliases = namer.dependsOnStyle && !isGeneric ? aliasesOf(context, reference, name) : [];
  for (const part of namer.parts.values()) noteUse(context, part, locate(at));
  const specification = { name, shortName, aliases, type, isGeneric };
  noteAliases(context, specification);
  if (!isGeneric) context.typesByName.set(name, type);
  return specification;
}

function writtenReference(context: Context, type: ts.Type, written: ts.Node | undefined) {
  const found = written && writtenAlias(context, written, type);
  return found && aliasReference(context, found.alias, found.given);
}

function aliasesOf(context: Context, reference: Reference, name: string): string[] {
  const names = STYLES.slice(1).flatMap((style) => {
    const spelled = spell(context, reference, style);
    return spelled instanceof Unnamable || spelled.namer.isGeneric ? [] : spelled.name;
  });
  return otherNames(name, names);
}

function spell(context: Context, reference: Reference, style: Style) {
  let failure!: Unnamable;
  for (const depth of DEPTHS) {
    const namer = new TypeNamer(context, style, depth);
    try {
      return { name: namer.nameOf(reference), namer };
    } catch (error) {
      if (!(error instanceof Unnamable)) throw error;
      failure = error;
    }
    // Users can give their own types a short name, by an interface.
    const isTheirs =
      depth === Infinity && ![...namer.parts.values()].some((each) => each.isFromLibrary);
    if (failure.what !== TOO_LARGE || isOfFormat1(style) || isTheirs) break;
  }
  return failure;
}

/** What a type is, unless it is one object type. */
function unfitKindOf(context: Context, type: ts.Type): string | undefined {
  const { TypeFlags } = context.ts;
  const { checker } = context;
  // The checker makes an `any` of its own for each name that it cannot resolve.
  if (type.flags & TypeFlags.Any && type.aliasSymbol) return 'an unknown name';
  if (isUntyped(context, type) || type.flags & TypeFlags.NonPrimitive) return 'too wide a type';
  if (type.flags & TypeFlags.TypeParameter) return 'a type parameter';
  if (partsOf(type).some(({ flags }) => flags & TypeFlags.InstantiableNonPrimitive)) {
    return 'built on a type parameter';
  }
  if (!alternativesOf(type).some((each) => isObjectType(context, each))) return 'a primitive';
  if (type.isUnion()) return 'a union';
  return checker.isArrayType(type) || checker.isTupleType(type) ? 'an array' : undefined;
}
