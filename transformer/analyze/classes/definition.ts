/** Reads one list of annotations into a manifest entry, with its instances and its links. */
import type ts from 'typescript';
import { slotName, type ClassEntry, type ComponentEntry } from '../../../runtime/model/manifest.js';
import type { DefinitionModel, Heritage } from '../../model.js';
import { locationOf, type Annotation } from '../annotations/annotations.js';
import { checkCombinations } from '../annotations/combinations.js';
import { positionOf, type Context } from '../context.js';
import { readDependencies } from '../dependencies/index.js';
import { locate } from '../location.js';
import { lifecycleCallbacks } from '../members/callback.js';
import { readControllers } from '../members/controllers.js';
import { readProperties } from '../members/properties.js';
import { readServices } from '../members/services.js';
import { exportName } from './exports.js';
import { withoutParameters } from './inheritance.js';

export function readDefinition(
  context: Context,
  node: ts.ClassDeclaration,
  annotations: Annotation[],
  inherited: Heritage | undefined,
): DefinitionModel {
  checkCombinations(context, node, annotations);
  const component = annotations.find(({ kind }) => kind === 'Component');
  const heritage = inherited && component?.factory ? withoutParameters(inherited) : inherited;
  const { dependencies, links } = readDependencies(
    context,
    node,
    annotations,
    heritage?.dependencies ?? [],
  );
  const properties = readProperties(context, node, annotations, heritage?.properties ?? []);
  const shared = annotations.filter(({ service }) => !service);
  const { provides, alsoProvides } = readServices(context, node, annotations, properties, heritage);
  const members: Heritage = {
    provides,
    alsoProvides,
    dependencies,
    properties: properties.map(({ entry }) => entry),
    callbacks: lifecycleCallbacks(context, shared, heritage?.callbacks),
    ...readControllers(context, node, annotations, heritage),
  };
  const entry = entryOf(context, node, component, members);
  const instantiations = annotations.filter(({ kind }) => kind === 'Instantiate');
  return {
    entry,
    instances: instantiations.map(({ options: { name, config = {} }, at }) => ({
      component: (entry as ComponentEntry).name,
      name,
      config,
      source: positionOf(context, at),
    })),
    instanceLocations: instantiations.map(({ at }) => at),
    at: component ? locationOf(component) : locate(node),
    links,
  };
}

function entryOf(
  context: Context,
  node: ts.ClassDeclaration,
  component: Annotation | undefined,
  members: Heritage,
): ClassEntry | ComponentEntry {
  const className = node.name?.text ?? '';
  const address = {
    className,
    module: context.moduleOf(node.getSourceFile()),
    export: exportName(context, node) ?? slotName(className),
  };
  const source = positionOf(context, node);
  if (!component) return { ...address, ...members, source };
  return {
    name: component.options.name ?? className,
    ...address,
    immediate: component.options.immediate ?? !members.provides,
    factoryMethod: component.factory?.name.getText(),
    propagation: component.propagates,
    restart: component.options.restart,
    ...members,
    source,
  };
}
