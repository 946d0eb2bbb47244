/** Merges the members that share an id into one dependency, and checks its options together. */
import { closest } from 'fastest-levenshtein';
import type { DependencyEntry } from '../../runtime/manifest.js';
import type { Location } from '../diagnostics.js';
import type { LinksModel } from '../model.js';
import { DEPENDENCY_OPTIONS, type DependencyOptions, type TypedLink } from './annotations.js';
import { positionOf, report, type Context } from './context.js';
import type { DependencyMember } from './dependency-members.js';
import { serviceModelOf } from './service-members.js';
import { isUntyped } from './shape.js';
import type { Specification } from './specification.js';

/** A dependency's options in the manifest's terms. Only what somebody said is present. */
type Stated = Partial<
  Pick<DependencyEntry, Exclude<keyof DependencyOptions, 'nullable' | 'proxy'>>
> & {
  nullable?: boolean;
  proxy?: boolean;
};

const NO_SERVICE_OPTIONS = ['nullable', 'defaultImplementation', 'exception'] as const;

export function mergeDependencies(
  context: Context,
  members: DependencyMember[],
  inherited: DependencyEntry[],
) {
  const entries = new Map(inherited.map((entry) => [entry.id, entry]));
  const links = new Map<string, LinksModel>();
  const typed = members.filter(({ inferred, options }) => inferred ?? options.specification);
  const knownIds = [...new Set([...entries.keys(), ...typed.map(({ id }) => id!)])];
  for (const id of new Set(members.map(({ id, name }) => id ?? name))) {
    const own = members.filter((member) => (member.id ?? member.name) === id);
    const entry = merge(context, id, own, entries.get(id));
    if (entry) {
      entries.set(id, entry);
      links.set(id, linksOf(context, entry, own));
    } else if (!own.some(({ isFaulty }) => isFaulty)) {
      const remedy = 'a parameter of the service\'s type, or the "specification" option.';
      const suggestion = knownIds.length
        ? `Did you mean the id "${closest(id, knownIds)}"? Otherwise give it ${remedy}`
        : `Give it ${remedy}`;
      report(context, own[0]!.at, 'unknownServiceType', { id, suggestion });
    }
  }
  return { dependencies: [...entries.values()], links };
}

function merge(
  context: Context,
  id: string,
  own: DependencyMember[],
  base: DependencyEntry | undefined,
): DependencyEntry | undefined {
  const holder = own.find(({ shape }) => shape);
  // A field or parameter that is declared again starts afresh, and keeps only its callbacks.
  const isRedeclared =
    holder &&
    base &&
    (holder.field ? holder.field === base.field : holder.parameter === base.parameter);
  const stated = base && !isRedeclared ? statedBy(base) : {};
  const places = {
    field: base?.field,
    parameter: base?.parameter,
    collection: isRedeclared ? undefined : base?.collection,
  };

  function agree<Target extends object>(
    target: Target,
    option: keyof Target & string,
    value: unknown,
    at: Location,
  ): void {
    const first = target[option];
    if (first === undefined) Object.assign(target, { [option]: value });
    else if (value !== undefined && value !== first) {
      report(context, at, 'conflictingOptions', {
        id,
        option,
        first: JSON.stringify(first),
        second: JSON.stringify(value),
      });
    }
  }

  for (const { options, field, parameter, shape, at } of own) {
    for (const option of DEPENDENCY_OPTIONS)
      if (option !== 'id') agree(stated, option, plainValue(options[option]), at);
    agree(places, 'field', field, at);
    agree(places, 'parameter', parameter, at);
    agree(places, 'collection', shape?.collection, at);
  }
  if (!own.some(({ options }) => options.specification)) {
    for (const { inferred, at } of own) agree(stated, 'specification', inferred?.name, at);
  }
  const { specification, policy = 'dynamic', nullable, defaultImplementation, exception } = stated;
  if (!specification) return undefined;

  const isInjected = places.field !== undefined || places.parameter !== undefined;
  const aggregate = isInjected ? !!places.collection : !!stated.aggregate;
  const optional = stated.optional ?? own.some(({ shape }) => shape?.absent);
  // A parameter holds a proxy for good, so it cannot be the `undefined` that its type allows.
  const declared =
    own.find(({ field }) => field)?.shape?.absent ?? (isRedeclared ? undefined : base?.absent);
  const byType =
    nullable === undefined
      ? declared
      : nullable
        ? undefined
        : declared === 'undefined'
          ? declared
          : 'null';
  const absent = exception
    ? 'exception'
    : defaultImplementation
      ? 'default-implementation'
      : (byType ?? 'nullable');
  const ownCallbacks = own.flatMap(({ callback }) => callback ?? []);
  const isKept = ({ type, method }: (typeof ownCallbacks)[0]) =>
    !ownCallbacks.some((each) => each.type === type && each.method === method);
  const callbacks = [...(base?.callbacks ?? []).filter(isKept), ...ownCallbacks];
  const entry: DependencyEntry = {
    id,
    specification,
    aggregate,
    optional,
    policy,
    filter: stated.filter,
    from: stated.from,
    comparator: stated.comparator,
    absent: optional && !aggregate && isInjected ? absent : undefined,
    defaultImplementation,
    exception,
    timeout: stated.timeout,
    proxy: stated.proxy === false ? false : undefined,
    collection: places.collection,
    field: places.field,
    parameter: places.parameter,
    callbacks: callbacks.length ? callbacks : undefined,
    source: base && !holder ? base.source : positionOf(context, (holder ?? own[0]!).at),
  };
  checkOptions(context, entry, stated, own);
  return entry;
}

function statedBy(entry: DependencyEntry): Stated {
  const { aggregate, optional, policy } = entry;
  return {
    ...entry,
    aggregate: aggregate || undefined,
    optional: optional || undefined,
    policy: policy === 'dynamic' ? undefined : policy,
  };
}

function plainValue(value: DependencyOptions[keyof DependencyOptions]): unknown {
  if (typeof value !== 'object') return value;
  return 'link' in value ? value.link.name : value.name;
}

function checkOptions(
  context: Context,
  entry: DependencyEntry,
  stated: Stated,
  own: DependencyMember[],
): void {
  const { optional, aggregate, from, policy } = entry;
  const at = (option: keyof DependencyOptions) =>
    (own.find(({ options }) => options[option] !== undefined) ?? own[0]!).at;
  const actions = NO_SERVICE_OPTIONS.filter((option) => stated[option] !== undefined);
  for (const option of actions) {
    if (aggregate) report(context, at(option), 'needsScalar', { option });
    else if (!optional) report(context, at(option), 'needsOptional', { option });
  }
  if (actions[1])
    report(context, at(actions[1]), 'incompatibleOptions', {
      option: actions[1],
      other: actions[0]!,
    });
  if (stated.timeout !== undefined && !optional)
    report(context, at('timeout'), 'needsOptional', { option: 'timeout' });
  if (from && aggregate) report(context, at('from'), 'needsScalar', { option: 'from' });
  if (from && stated.comparator)
    report(context, at('from'), 'incompatibleOptions', { option: 'from', other: 'comparator' });
  if (from && policy === 'dynamic-priority')
    report(context, at('from'), 'incompatibleOptions', {
      option: 'from',
      other: 'policy: dynamic-priority',
    });

  const mismatch = (member: string, isAggregate: boolean, place: Location) =>
    report(context, place, 'aggregateMismatch', {
      member,
      declared: isAggregate ? 'as an aggregate' : 'as a scalar',
      aggregate: !isAggregate,
    });
  if (stated.aggregate !== undefined && stated.aggregate !== aggregate) {
    mismatch(
      own.find(({ shape }) => shape)?.name ?? entry.field ?? entry.id,
      aggregate,
      at('aggregate'),
    );
  }
  for (const { name: member, shape, parameter, at: place } of own) {
    if (shape && !shape.collection && aggregate) mismatch(member, false, place);
    if (parameter === undefined) continue;
    if (shape?.collection === 'array') {
      report(context, place, 'parameterNeedsProxy', {
        member,
        what: 'be an array',
        instead: 'Declare it as ServiceList<T>.',
      });
    } else if (stated.proxy === false) {
      report(context, place, 'parameterNeedsProxy', {
        member,
        what: 'have "proxy: false"',
        instead: 'Remove the option, or use a field.',
      });
    }
  }
}

function linksOf(context: Context, entry: DependencyEntry, own: DependencyMember[]): LinksModel {
  const given = (option: 'comparator' | 'defaultImplementation' | 'exception') =>
    own.find(({ options }) => options[option]);
  const [comparator, fallback, exception] = [
    given('comparator'),
    given('defaultImplementation'),
    given('exception'),
  ];
  const declared = own.find(({ shape }) => shape && !isUntyped(context, shape.service))?.shape
    ?.service;
  const specification = own
    .map(({ options, inferred }) => options.specification ?? inferred)
    .find(Boolean);
  if (fallback && specification) {
    checkImplements(
      context,
      fallback.options.defaultImplementation!,
      { ...specification, type: specification.type ?? declared },
      fallback.at,
    );
  }
  const type = declared ?? specification?.type;
  const isHeld = !entry.aggregate && own.some(({ shape }) => shape);
  const hasUnbind =
    entry.field !== undefined && entry.callbacks?.some(({ type }) => type === 'unbind');
  return {
    comparator: comparator?.options.comparator!.link,
    defaultImplementation: fallback?.options.defaultImplementation!.link,
    exception: exception?.options.exception!.link,
    service: isHeld && type ? serviceModelOf(context, type) : undefined,
    needsProxy: entry.proxy !== false,
    needsNullable: entry.absent === 'nullable' || (!entry.optional && hasUnbind),
    hasTimeout: !!entry.timeout,
  };
}

function checkImplements(
  context: Context,
  { link, type }: TypedLink,
  specification: Specification,
  at: Location,
): void {
  const instance = type.getConstructSignatures()[0]?.getReturnType();
  if (isUntyped(context, type) || !specification.type) return;
  if (instance && context.checker.isTypeAssignableTo(instance, specification.type)) return;
  report(context, at, 'notImplemented', {
    class: link.name,
    specification: specification.name,
    role: 'default implementation',
  });
}
