/** Reads one class into its manifest entries and the facts that weaving needs. */
import type ts from 'typescript';
import type { ClassModel } from '../../model.js';
import { readDecorators } from '../annotations/decorators.js';
import { report, withOwnFindings, type Context } from '../context.js';
import { autoObservers } from '../members/libraries.js';
import { checkFields, managedMembers } from '../members/managed-members.js';
import { noteAliases } from '../types/other-names.js';
import { readDefinition } from './definition.js';
import { isExportable } from './exports.js';
import { ancestorsOf, heritageOf } from './inheritance.js';
import { readingsOf } from './readings.js';

/** Undefined for a class that has nothing to do with ipojo. */
export function readClass(context: Context, node: ts.ClassLikeDeclaration): ClassModel | undefined {
  if (!context.classes.has(node)) {
    context.classes.set(node, undefined); // For a class that extends itself.
    context.classes.set(node, analyze(withOwnFindings(context), node as ts.ClassDeclaration));
  }
  return context.classes.get(node);
}

function analyze(context: Context, node: ts.ClassDeclaration): ClassModel | undefined {
  const { ts } = context;
  const { annotations: decorated, decorators } = readDecorators(context, node);
  const heritage = heritageOf(context, node, (base) => readClass(context, base));
  const isMarked = decorators.length > 0 || context.described.has(node);
  // A class that is not ours may still have problems to report, such as an unreadable base.
  if (!isMarked && !heritage && !context.problems.length) return undefined;

  const isNamed = ts.isClassDeclaration(node) && !!node.name;
  if (isMarked && !isNamed) report(context, decorators[0] ?? node, 'unnamedClass', {});
  const readings = isNamed ? readingsOf(context, node, decorated) : [[]];
  const definitions = readings.map((each) => readDefinition(context, node, each, heritage));
  const [annotations, entries] = [readings.flat(), definitions.map(({ entry }) => entry)];
  // A descriptor's names were read before there was a class to note them for.
  for (const { options } of annotations) {
    for (const each of [options.specification, ...(options.specifications ?? [])])
      noteAliases(context, each);
  }
  checkFields(context, node, annotations, entries);
  return {
    node,
    ...definitions[0]!,
    packageName: context.packages.of(node.getSourceFile().fileName).name,
    variants: definitions.slice(1),
    isDeclared: isMarked && isNamed,
    isReachable: isNamed && isExportable(context, node),
    decorators,
    members: managedMembers(context, node, annotations, entries),
    autoObservers: autoObservers(context, node),
    ancestors: ancestorsOf(context, node),
    problems: context.problems,
    specifications: context.specifications,
    aliases: context.aliases,
  };
}
