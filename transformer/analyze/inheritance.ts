/** What a class inherits, from the project's source or from another package's manifest. */
import type ts from 'typescript';
import type { ClassEntry, SourcePosition } from '../../runtime/manifest.js';
import type { ClassModel } from '../model.js';
import { positionOf, report, type Context } from './context.js';

export interface Inheritance {
  /** The entry of the nearest base that has one. */
  entry?: ClassEntry;
  ancestors: ClassModel['ancestors'];
}

export function inheritanceOf(
  context: Context,
  node: ts.ClassLikeDeclaration,
  readClass: (base: ts.ClassLikeDeclaration) => ClassModel | undefined,
): Inheritance {
  const inheritance: Inheritance = { ancestors: [] };
  // A set, so that a class that extends itself ends the search. The checker reports that.
  const bases = new Set(basesOf(context, node));
  for (const base of bases) {
    const file = base.getSourceFile();
    const name = base.name?.text ?? '';
    if (file.isDeclarationFile) inheritance.entry ??= publishedEntry(context, node, file, name);
    else {
      inheritance.ancestors.push({ file: file.fileName, name });
      inheritance.entry ??= readClass(base)?.entry;
    }
    for (const next of basesOf(context, base)) bases.add(next);
  }
  return inheritance;
}

/** More than one only for a mixin, whose type is an intersection. */
function basesOf(
  { ts, checker, program }: Context,
  node: ts.ClassLikeDeclaration,
): ts.ClassLikeDeclaration[] {
  const extended = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  if (!extended) return [];
  const type = checker.getTypeAtLocation(extended);
  return (type.isIntersection() ? type.types : [type])
    .flatMap((part) => part.getSymbol()?.declarations?.find(ts.isClassLike) ?? [])
    .filter((base) => !program.isSourceFileDefaultLibrary(base.getSourceFile()));
}

function publishedEntry(
  context: Context,
  subclass: ts.Node,
  file: ts.SourceFile,
  name: string,
): ClassEntry | undefined {
  try {
    const entry = context.packages.entryFor(file.fileName, name);
    // Its positions are in another package, so the subclass stands for them.
    const here = <T extends { source?: SourcePosition }>(part: T): T => ({
      ...part,
      source: positionOf(context, subclass),
    });
    return (
      entry && {
        ...entry,
        dependencies: entry.dependencies.map(here),
        properties: entry.properties.map(here),
      }
    );
  } catch (error) {
    return report(context, subclass, 'unreadableBase', {
      class: name,
      reason: (error as Error).message,
    });
  }
}
