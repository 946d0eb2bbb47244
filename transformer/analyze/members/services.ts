/** The services of a class: the object, once or several times, and the values of its members. */
import type ts from 'typescript';
import {
  servicesOf,
  type ClassEntry,
  type JsonObject,
  type ProvidesEntry,
} from '../../../runtime/model/manifest.js';
import type { Location } from '../../diagnostics.js';
import type { Heritage } from '../../model.js';
import { locationOf, memberName, type Annotation } from '../annotations/annotations.js';
import { genericEntry, reportOpen, resolveGeneric, typeIn } from '../classes/generics.js';
import { report, type Context } from '../context.js';
import { isPlatformType, isPromiseLike } from '../types/service-members.js';
import { withoutNullish } from '../types/shape.js';
import { specificationOf, trySpecification } from '../types/specification.js';
import { Unnamable } from '../types/type-names.js';
import { lifecycleCallbacks } from './callback.js';
import { controllerOf } from './controllers.js';
import type { Property } from './properties.js';
import { readProvides } from './provides.js';

type Services = Pick<ClassEntry, 'provides' | 'alsoProvides'>;

export function listServices([provides, ...others]: ProvidesEntry[]): Services {
  return { provides, alsoProvides: others.length ? others : undefined };
}

/** A subclass inherits the services of members. Whether it provides itself is its own choice. */
export const inheritedServices = (base: Services = {}): ProvidesEntry[] =>
  servicesOf(base)
    .filter(({ member }) => member)
    .map((service) => ({ ...service, published: undefined }));

export function readServices(
  context: Context,
  type: ts.ClassDeclaration,
  annotations: Annotation[],
  properties: Property[],
  heritage: Heritage | undefined,
): Services {
  const propagates = annotations.some((each) => each.propagates);
  const own = annotations
    .filter(({ kind }) => kind === 'Provides')
    .map((annotation): ProvidesEntry => {
      const service =
        annotation.target === type
          ? readProvides(context, type, annotation)
          : memberService(context, type, annotation);
      return Object.assign(service, {
        properties: { ...(propagates && defaultsOf(properties)), ...service.properties },
        published: publishedBy(annotation, properties),
        ...ownMembers(context, type, annotation, service, annotations),
      });
    });
  const inherited = inheritedServices(heritage).filter(
    ({ member }) => !own.some((each) => each.member === member),
  );
  const services = [
    ...own.filter(({ member }) => !member),
    ...inherited.map((service) => completed(context, type, service)),
    ...own.filter(({ member }) => member),
  ];
  if (annotations.some(({ kind }) => kind === 'Component')) {
    for (const { generic, specifications } of services)
      if (generic) reportOpen(context, type, specifications[0]!);
  }
  return listServices(services);
}

/** The service of a generic base's member, with this class's type arguments. */
function completed(
  context: Context,
  type: ts.ClassDeclaration,
  service: ProvidesEntry,
): ProvidesEntry {
  if (!service.generic) return service;
  const found = resolveGeneric(context, type, service.generic);
  const generic = found?.isGeneric ? service.generic : undefined;
  return { ...service, specifications: found ? [found.name] : [], generic };
}

function memberService(
  context: Context,
  owner: ts.ClassDeclaration,
  annotation: Annotation,
): ProvidesEntry {
  const { checker } = context;
  const { target, options, unreadable } = annotation;
  const at = locationOf(annotation);
  const type = withoutNullish(typeIn(context, owner, target, checker.getTypeAtLocation(target)));
  if (options.strategy === 'instance') {
    const expected = '"singleton" for a member, whose one value all consumers share';
    report(context, annotation.at, 'badOption', { option: 'strategy', expected });
  }
  for (const { name, type: wanted } of options.specifications ?? []) {
    if (!wanted || checker.isTypeAssignableTo(type, wanted)) continue;
    const details = { class: checker.typeToString(type), specification: name };
    report(context, annotation.at, 'notImplemented', { ...details, role: 'specification' });
  }
  const specifications =
    options.specifications ??
    (unreadable?.has('specifications') ? [] : declaredSpecifications(context, type, at, target));
  return {
    specifications: [...new Set(specifications.flatMap((each) => each?.name ?? []))],
    properties: options.properties ?? {},
    strategy: 'singleton',
    member: memberName(target),
    generic: specifications[0]?.isGeneric
      ? genericEntry(context, owner, memberName(target), type)
      : undefined,
  };
}

/**
 * Factories such as `fastify()` and `drizzle()` return their named type with extras. Such an
 * intersection has no name, so its named parts are published, as a class's interfaces are.
 */
function declaredSpecifications(context: Context, type: ts.Type, at: Location, written: ts.Node) {
  const isUnnamed =
    type.isIntersection() &&
    !type.types.some(({ flags }) => flags & context.ts.TypeFlags.InstantiableNonPrimitive) &&
    trySpecification(context, type, { at, written, mayBeGeneric: true }) instanceof Unnamable;
  const parts = (isUnnamed ? type.types : [])
    .filter((part) => !(isPromiseLike(context, part) && isPlatformType(context, part.getSymbol())))
    .map((part) => trySpecification(context, part, { at, written }))
    .flatMap((found) => (found instanceof Unnamable ? [] : found));
  return parts.length ? parts : [specificationOf(context, type, at, written, true)];
}

/** A descriptor's defaults propagate as configured values do. Keys with a leading dot never do. */
function defaultsOf(properties: Property[]): JsonObject {
  const defaults = properties.flatMap(({ entry: { name, published }, annotations }) => {
    const given = annotations.find(({ initial }) => initial !== undefined)?.initial;
    return given === undefined || published || name.startsWith('.') ? [] : [[name, given] as const];
  });
  return Object.fromEntries(defaults);
}

/** Undefined if the service has all the published properties. */
function publishedBy({ group }: Annotation, properties: Property[]): number[] | undefined {
  const published = properties.filter(({ entry }) => entry.published);
  const own = published.filter(
    ({ annotations }) =>
      !annotations.length ||
      annotations.some(
        ({ kind, service = group }) => kind === 'ServiceProperty' && service === group,
      ),
  );
  return own.length < published.length ? own.map((each) => properties.indexOf(each)) : undefined;
}

/** The controllers and callbacks that a descriptor gives to this service alone. */
function ownMembers(
  context: Context,
  type: ts.ClassDeclaration,
  { group }: Annotation,
  { specifications }: ProvidesEntry,
  annotations: Annotation[],
): Pick<ProvidesEntry, 'controllers' | 'callbacks'> {
  const own = annotations.filter(({ service }) => group && service === group);
  const governed = new Set<string | undefined>();
  const controllers = own
    .filter(({ kind }) => kind === 'ServiceController')
    .map((annotation) => {
      const { kind, at } = annotation;
      const controller = controllerOf(context, type, annotation, annotations);
      const { specification } = controller;
      if (specification && !specifications.includes(specification)) {
        const expected = `one that the service has: ${specifications.join(', ')}`;
        report(context, at, 'badOption', { option: 'specification', expected });
      } else if (governed.has(specification)) {
        report(context, at, 'clashingDecorators', { decorator: kind, other: kind });
      }
      governed.add(specification);
      return controller;
    });
  const callbacks = lifecycleCallbacks(context, own);
  return {
    controllers: controllers.length ? controllers : undefined,
    callbacks: Object.keys(callbacks).length ? callbacks : undefined,
  };
}
