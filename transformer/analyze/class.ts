/** Reads one class into its manifest entry and the facts that weaving needs. */
import type ts from 'typescript';
import {
  slotName,
  type ClassEntry,
  type ComponentEntry,
  type DependencyEntry,
} from '../../runtime/manifest.js';
import type { ClassModel, MemberModel } from '../model.js';
import { hasModifier } from '../syntax.js';
import { memberName, plainName, type Annotation, type AnnotationKind } from './annotations.js';
import { lifecycleCallbacks } from './callback.js';
import { locate, positionOf, report, withOwnFindings, type Context } from './context.js';
import { readDecorators } from './decorators.js';
import { mergeDependencies } from './dependencies.js';
import { dependencyMembers, ownConstructor } from './dependency-members.js';
import { inheritanceOf } from './inheritance.js';
import { readController, readProperties } from './properties.js';
import { readProvides } from './provides.js';

/** Undefined for a class that has nothing to do with ipojo. */
export function readClass(context: Context, node: ts.ClassLikeDeclaration): ClassModel | undefined {
  if (!context.classes.has(node)) {
    context.classes.set(node, undefined);
    context.classes.set(node, analyze(withOwnFindings(context), node));
  }
  return context.classes.get(node);
}

function analyze(context: Context, like: ts.ClassLikeDeclaration): ClassModel | undefined {
  const { ts } = context;
  const { annotations: decorated, decorators } = readDecorators(context, like);
  const { entry: base, ancestors } = inheritanceOf(context, like, (each) =>
    readClass(context, each),
  );
  const described = context.described.get(like) ?? [];
  const isDeclared = decorators.length + described.length > 0;
  if (!isDeclared && !base) return undefined;

  const node = like as ts.ClassDeclaration;
  const isNamed = ts.isClassDeclaration(like) && !!node.name;
  if (isDeclared && !isNamed) report(context, decorators[0] ?? like, 'unnamedClass', {});
  const annotations = isNamed
    ? [...decorated, ...described].sort((a, b) => a.target.pos - b.target.pos)
    : [];
  checkCombinations(context, node, annotations);

  const inherited = inheritedDependencies(context, node, base);
  const { dependencies, links } = mergeDependencies(
    context,
    isNamed ? dependencyMembers(context, node, annotations, inherited) : [],
    inherited,
  );
  const className = node.name?.text ?? '';
  const isReachable = isNamed && ts.isSourceFile(node.parent);
  const common: ClassEntry = {
    className,
    module: context.moduleOf(node.getSourceFile()),
    export: (isReachable && exportName(context, node)) || slotName(className),
    dependencies,
    properties: readProperties(context, annotations, base?.properties ?? []),
    callbacks: lifecycleCallbacks(context, annotations, base),
    controller: readController(context, annotations, 'Controller') ?? base?.controller,
    serviceController:
      readController(context, annotations, 'ServiceController') ?? base?.serviceController,
  };
  const component = annotations.find(({ kind }) => kind === 'Component');
  const entry = component ? componentEntry(context, node, common, component, annotations) : common;
  entry.source = positionOf(context, node);
  const instantiations = annotations.filter(({ kind }) => kind === 'Instantiate');
  return {
    node,
    packageName: context.packages.of(node.getSourceFile().fileName).name,
    entry,
    isDeclared: isDeclared && isNamed,
    isReachable,
    instances: instantiations.map(({ options: { name, config = {} }, at }) => ({
      component: (entry as ComponentEntry).name,
      name,
      config,
      source: positionOf(context, at),
    })),
    instanceLocations: instantiations.map(({ at }) => at),
    at: locate(node),
    decorators,
    members: isNamed ? membersToWeave(context, node, annotations, entry) : [],
    links,
    ancestors,
    problems: context.problems,
    specifications: context.specifications,
  };
}

function componentEntry(
  context: Context,
  node: ts.ClassDeclaration,
  common: ClassEntry,
  { options }: Annotation,
  annotations: Annotation[],
): ComponentEntry {
  const provides = annotations.find(({ kind }) => kind === 'Provides');
  const { className, module, export: exported, ...members } = common;
  return {
    name: options.name ?? className,
    className,
    module,
    export: exported,
    immediate: options.immediate ?? !provides,
    provides: provides && readProvides(context, node, provides),
    ...members,
  };
}

/** A constructor of its own takes the place of the base's, with its parameters. */
function inheritedDependencies(
  context: Context,
  node: ts.ClassDeclaration,
  base: ClassEntry | undefined,
): DependencyEntry[] {
  const dependencies = base?.dependencies ?? [];
  if (!ownConstructor(context, node)) return dependencies;
  return dependencies
    .filter(({ parameter, field, callbacks }) => parameter === undefined || (field ?? callbacks))
    .map((entry) => ({ ...entry, parameter: undefined }));
}

function checkCombinations(
  context: Context,
  node: ts.ClassDeclaration,
  annotations: Annotation[],
): void {
  const { ts } = context;
  const isComponent = annotations.some(({ kind }) => kind === 'Component');
  const isProperty = (kind: AnnotationKind) => kind === 'Property' || kind === 'ServiceProperty';
  for (const [index, { kind, target, at }] of annotations.entries()) {
    if (kind === 'Component' && hasModifier(ts, node, ts.SyntaxKind.AbstractKeyword)) {
      report(context, at, 'abstractComponent', { class: node.name!.text });
    } else if ((kind === 'Provides' || kind === 'Instantiate') && !isComponent) {
      report(context, at, 'missingComponent', { decorator: kind, class: node.name!.text });
    }
    const clashes = (other: Annotation) => {
      if (other.target !== target) return false;
      if (other.kind === kind)
        return kind === 'Component' || kind === 'Provides' || target !== node;
      return ts.isPropertyDeclaration(target) && !(isProperty(kind) && isProperty(other.kind));
    };
    const other = annotations.slice(0, index).find(clashes);
    // One method may serve several dependencies.
    if (other && !ts.isMethodDeclaration(target))
      report(context, at, 'clashingDecorators', { decorator: kind, other: other.kind });
  }
}

function membersToWeave(
  context: Context,
  type: ts.ClassDeclaration,
  annotations: Annotation[],
  entry: ClassEntry,
): MemberModel[] {
  const { ts } = context;
  return type.members.flatMap((node): MemberModel[] => {
    if (
      !node.name ||
      !ts.isMemberName(node.name) ||
      hasModifier(ts, node, ts.SyntaxKind.StaticKeyword)
    )
      return [];
    const name = memberName(node);
    const isAnnotated = annotations.some(({ target }) => target === node);
    if (ts.isMethodDeclaration(node) || ts.isSetAccessorDeclaration(node))
      return isAnnotated ? [{ role: 'callback', node, name }] : [];
    if (!ts.isPropertyDeclaration(node)) return [];
    // A field that a subclass declares again keeps the role that it inherits.
    const property = entry.properties.find(({ field }) => field === name);
    if (entry.dependencies.some(({ field }) => field === name)) {
      if (node.initializer && !isAnnotated)
        report(context, node.initializer, 'assignedDependency', { member: plainName(name) });
      return [{ role: 'injected', node, name }];
    }
    if (!isAnnotated && hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword)) return [];
    if (property && !isAnnotated && node.initializer) {
      entry.properties = entry.properties.map((each) =>
        each === property ? { ...each, value: undefined, computed: true } : each,
      );
    }
    if (property) return [{ role: property.published ? 'watched' : 'configured', node, name }];
    return [entry.controller, entry.serviceController].some((each) => each?.field === name)
      ? [{ role: 'controller', node, name }]
      : [];
  });
}

function exportName({ ts, checker }: Context, node: ts.ClassDeclaration): string | undefined {
  if (hasModifier(ts, node, ts.SyntaxKind.ExportKeyword)) {
    return hasModifier(ts, node, ts.SyntaxKind.DefaultKeyword) ? 'default' : node.name!.text;
  }
  for (const statement of node.getSourceFile().statements) {
    if (!ts.isExportDeclaration(statement) || statement.moduleSpecifier || statement.isTypeOnly)
      continue;
    const specifiers =
      statement.exportClause && ts.isNamedExports(statement.exportClause)
        ? statement.exportClause.elements
        : [];
    const found = specifiers.find(
      (each) =>
        !each.isTypeOnly &&
        checker.getExportSpecifierLocalTargetSymbol(each)?.valueDeclaration === node,
    );
    if (found) return found.name.text;
  }
  return undefined;
}
