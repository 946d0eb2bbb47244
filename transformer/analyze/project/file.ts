/** Reads one source file: first its classes, then, once all classes are known, its code. */
import type ts from 'typescript';
import { definitionsOf, type Bodies, type ClassModel, type FileModel } from '../../model.js';
import { walk } from '../../syntax.js';
import { readClass } from '../classes/class.js';
import { withOwnFindings, type Context } from '../context.js';
import { checkLoweredLoop } from '../flows/lowered-loops.js';
import { fieldReads } from '../flows/reads.js';
import { findFlows, noFlows } from '../flows/scopes.js';
import { readRemoteUse } from '../remote/calls.js';
import { isSpecCall, specificationOfCall } from '../types/spec-calls.js';
import { readContainerUse } from './container-calls.js';

export function readClasses(context: Context, file: ts.SourceFile): ClassModel[] {
  const { ts } = context;
  const classes: ClassModel[] = [];
  walk(ts, file, (node) => {
    const model = ts.isClassLike(node) && readClass(context, node);
    if (model) classes.push(model);
  });
  return classes;
}

export function readFile(
  outer: Context,
  sourceFile: ts.SourceFile,
  classes: ClassModel[],
  ancestorsOfComponents: string[],
): FileModel {
  const context = withOwnFindings(outer);
  const { ts } = context;
  const skipped = new Set<ts.Node>(classes.flatMap(({ decorators }) => decorators));
  const componentClasses = new Map<ts.Node, ClassModel | undefined>(
    classes.map((model) => [model.node, model]),
  );
  const bodies: Bodies = {
    specCalls: [],
    remoteCalls: [],
    reads: classes.flatMap((model) => fieldReads(context, model)),
    ...noFlows(),
    registrations: [],
    creations: [],
  };

  function visit(node: ts.Node): boolean {
    if (ts.isClassLike(node) && ancestorsOfComponents.includes(node.name?.text ?? '')) {
      componentClasses.set(node, componentClasses.get(node));
    }
    if (skipped.has(node)) return false;
    readContainerUse(context, node, bodies);
    readRemoteUse(context, node, bodies);
    checkLoweredLoop(context, node);
    if (isSpecCall(context, node)) {
      bodies.specCalls.push({ node, name: specificationOfCall(context, node)?.name ?? '' });
    }
    return true;
  }

  for (const root of [sourceFile, ...linkedExpressions(classes)]) walk(ts, root, visit);
  // A script cannot import the runtime without becoming a module.
  if (ts.isExternalModule(sourceFile)) {
    const facts = { componentClasses, reads: bodies.reads, skipped };
    Object.assign(bodies, findFlows(context, sourceFile, facts));
  }

  return {
    sourceFile,
    classes,
    ancestorsOfComponents,
    ...bodies,
    problems: [...classes.flatMap(({ problems }) => problems), ...context.problems],
    specifications: [
      ...classes.flatMap(({ specifications }) => specifications),
      ...context.specifications,
    ],
    aliases: [...classes, context].flatMap(({ aliases }) => aliases),
  };
}

/** The parts of erased decorators that live on in the classes' definitions. */
function linkedExpressions(classes: ClassModel[]): Set<ts.Expression> {
  const links = classes
    .flatMap(definitionsOf)
    .flatMap((model) => [...model.links.values()])
    .flatMap((each) => [each.comparator, each.defaultImplementation, each.exception]);
  return new Set(links.flatMap((link) => (link && 'expression' in link ? link.expression : [])));
}
