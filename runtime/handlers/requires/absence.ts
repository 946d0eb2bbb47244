import type { Members } from '../../flow/taps.js';
import type { Links } from '../../model/definition.js';
import type { DependencyEntry } from '../../model/manifest.js';
import { createNullable } from './proxies.js';

interface Unserved {
  readonly entry: DependencyEntry;
  readonly links: Links;
  unavailable(): Error;
}

const standIns = new WeakMap<Unserved, object>();

/** What a scalar dependency gives in place of a provider. */
export function absence(dependency: Unserved): unknown {
  const { absent } = dependency.entry;
  if (absent === 'null') return null;
  if (absent === 'undefined') return undefined;
  const known = standIns.get(dependency);
  if (known) return known;
  const { exception, defaultImplementation, nullable } = dependency.links;
  if (absent === 'exception') throw new (exception!())(dependency.unavailable().message);
  const standIn =
    absent === 'default-implementation'
      ? new (defaultImplementation!())()
      : createNullable(nullable?.());
  standIns.set(dependency, standIn);
  return standIn;
}

/** The members of a nullable object: each value, and the names that have it with spaces between. */
export function nullable(members: Members, ...groups: (readonly [unknown, string])[]): object {
  for (const [value, names] of groups) for (const name of names.split(' ')) members[name] = value;
  return members;
}
