/** Reads a class's dependencies: finds their members, groups them by id and merges each group. */
import { closest } from 'fastest-levenshtein';
import type ts from 'typescript';
import type { DependencyEntry } from '../../../runtime/model/manifest.js';
import type { LinksModel, Specification } from '../../model.js';
import type { Annotation } from '../annotations/annotations.js';
import { withoutHolder } from '../classes/inheritance.js';
import { report, type Context } from '../context.js';
import { annotatedMember } from './annotated.js';
import { completeInherited, withGeneric, type Inherited } from './generic.js';
import { groupById, redeclares } from './ids.js';
import { linksOf } from './links.js';
import type { DependencyMember } from './member.js';
import { mergeMembers } from './merge.js';
import { parameterMembers } from './parameters.js';

export interface Dependencies {
  dependencies: DependencyEntry[];
  /** By id. */
  links: Map<string, LinksModel>;
}

export function readDependencies(
  context: Context,
  type: ts.ClassDeclaration,
  annotations: Annotation[],
  heritage: DependencyEntry[],
): Dependencies {
  // A class without annotations gets no definition, which is where a completed type's proxy goes.
  const completed = heritage.map((entry): Inherited =>
    annotations.length ? completeInherited(context, type, entry) : { entry },
  );
  const inherited = completed.map(({ entry }) => entry);
  const members = [
    ...parameterMembers(context, type, annotations, inherited),
    ...annotations.flatMap((annotation) => annotatedMember(context, type, annotation) ?? []),
  ].sort((a, b) => a.order - b.order);
  const groups = groupById(members, inherited);
  const kept = inherited.flatMap((entry) => withoutMoved(entry, members));
  const entries = new Map(kept.map((entry) => [entry.id, entry]));
  const services = new Map(completed.map(({ entry, service }) => [entry.id, service]));
  const isComponent = annotations.some(({ kind }) => kind === 'Component');
  const links = new Map<string, LinksModel>();
  for (const id of new Set([...entries.keys(), ...groups.keys()])) {
    const [base, group] = [entries.get(id), groups.get(id)];
    const entry = group ? mergeMembers(context, id, underOneName(group, base), base) : base;
    if (!entry) continue;
    entries.set(id, withGeneric(context, type, isComponent, entry, { members: group, base }));
    const service = services.get(id);
    if (group ?? service) links.set(id, linksOf(context, type, entry, group ?? [], service));
  }
  // A field without a valid type has no id either, so its callbacks cannot find it.
  const areIdsKnown = !members.some(
    ({ field, isFaulty, options }) => field && isFaulty && !options.id,
  );
  for (const [id, group] of groups) {
    if (areIdsKnown && !entries.has(id)) reportUntyped(context, id, group, [...entries.keys()]);
  }
  return { dependencies: [...entries.values()], links };
}

/** A base that an earlier release built, or a string, may name the members' service by an alias. */
function underOneName(group: DependencyMember[], base?: DependencyEntry): DependencyMember[] {
  const stated = [base?.specification, ...group.map(({ options }) => options.specification?.name)];
  if (!stated.some(Boolean)) return group;
  const rename = (given: Specification | undefined) =>
    given && {
      ...given,
      name: stated.find((name) => given.aliases?.includes(name!)) ?? given.name,
    };
  return group.map(({ inferred, options, ...member }) => ({
    ...member,
    inferred: rename(inferred),
    options: { ...options, specification: rename(options.specification) },
  }));
}

/** A field or parameter that is declared again under another id leaves its old dependency. */
function withoutMoved(entry: DependencyEntry, members: DependencyMember[]): DependencyEntry[] {
  const moved = members.find(
    (member) => redeclares(member, entry) && (member.options.id ?? entry.id) !== entry.id,
  );
  return moved ? withoutHolder(entry, moved.field ? 'field' : 'parameter') : [entry];
}

function reportUntyped(
  context: Context,
  id: string,
  group: DependencyMember[],
  knownIds: string[],
): void {
  if (group.some(({ isFaulty, unreadable }) => isFaulty || unreadable?.has('id'))) return;
  const remedy = `a parameter of the service's type, or the "specification" option.`;
  const suggestion = knownIds.length
    ? `Did you mean the id "${closest(id, knownIds)}"? Otherwise give it ${remedy}`
    : `Give it ${remedy}`;
  report(context, group[0]!.at, 'unknownServiceType', { id, suggestion });
}
