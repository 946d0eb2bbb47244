/** A class's manifest entries as the calls that `WovenClass` takes, without its usual values. */
import { isDeepStrictEqual } from 'node:util';
import {
  withoutPackage,
  withoutPositions,
  type ComponentEntry,
  type DependencyEntry,
  type ProvidesEntry,
} from '../../runtime/model/manifest.js';
import type { DefinitionModel } from '../model.js';
import { literal, propertyKey } from './literals.js';

export function chainOf({ entry: placed, instances }: DefinitionModel): string {
  const { provides, dependencies, ...entry } = withoutPositions(placed) as ComponentEntry;
  const { className, name } = entry;
  const rest = unusual(entry, {
    name: className,
    className,
    module: entry.module,
    export: className,
    immediate: !provides,
    properties: [],
    callbacks: {},
  });
  const calls = [
    ...(provides ? [providesCall(provides)] : []),
    ...dependencies.map(requiresCall),
    ...(rest ? [call('with', rest)] : []),
    ...instances.map((each) =>
      call('instantiate', unusual(withoutPositions(each), { component: name, config: {} })),
    ),
  ];
  return calls.join('');
}

function providesCall(provides: ProvidesEntry): string {
  const [first = ''] = provides.specifications;
  const usual = { specifications: [first], properties: {}, strategy: 'singleton' };
  return call('provides', literal(first), unusual(provides, usual));
}

function requiresCall({ specification, field, ...dependency }: DependencyEntry): string {
  const usual = {
    id: withoutPackage(specification),
    aggregate: false,
    optional: false,
    policy: 'dynamic',
  };
  return call(
    'requires',
    literal(specification),
    field && literal(field),
    unusual(dependency, usual),
  );
}

function call(method: string, ...args: (string | undefined)[]): string {
  const given = args.slice(0, args.findLastIndex(Boolean) + 1);
  return `\n  .${method}(${given.map(String).join(', ')})`;
}

/** An object literal of what differs, if anything does. A usual key that is missing is undefined. */
function unusual(given: object, usual: Record<string, unknown>): string | undefined {
  const missing = Object.fromEntries(Object.keys(usual).map((key) => [key, undefined]));
  const differences = Object.entries({ ...missing, ...given })
    .filter(([key, value]) => !isDeepStrictEqual(value, usual[key]))
    .map(([key, value]) => `${propertyKey(key)}: ${literal(value, '  ')}`);
  return differences.length ? `{ ${differences.join(', ')} }` : undefined;
}
