/** What a woven class carries: its manifest entry, and the links that JSON cannot hold. */
import type { Comparator } from './decorators.js';
import { notTransformed } from './errors.js';
import type { ClassEntry, ComponentEntry, InstanceEntry } from './manifest.js';
import type { Class } from './types.js';

export const DEFINITION = Symbol.for('ipojo.definition');

export interface Definition<Entry extends ClassEntry = ClassEntry> {
  package: string;
  entry: Entry;
  instances?: readonly InstanceEntry[];
  /** By dependency id. A base class keeps the links that it declared. */
  links?: Record<string, Links>;
  /** The built-in handlers that it needs, which keeps them in a bundle. */
  handlers?: readonly unknown[];
  /** The further components that a descriptor makes of the class. */
  variants?: Definition[];
  /** Format 1 leaves it out. */
  type?: unknown;
}

/** The functions put off evaluation, so that import cycles and declaration order do not matter. */
export interface Links {
  comparator?: () => Comparator['compare'] | (new () => Comparator);
  defaultImplementation?: () => new () => object;
  exception?: () => new (message: string) => Error;
  nullable?: () => object;
  /** Makes the proxies of the service's type. */
  service?: { proxyFor(source: object, isDynamic: boolean): object };
  /** In format 1, the prototype of the generated proxy. Without one, a dynamic proxy serves. */
  proxy?: () => object;
  /** In format 1, the service can be called or constructed. */
  callable?: true;
}

/** A component type. */
export interface Factory extends Readonly<Definition<ComponentEntry>> {
  readonly type: Class;
}

export const fullNameOf = (factory: Factory): string => `${factory.package}#${factory.entry.name}`;

/** The definition of this very class, not of a base. */
export function definitionOf(type: unknown): Definition | undefined {
  if (typeof type !== 'function' || !Object.hasOwn(type, DEFINITION)) return undefined;
  // Every class has a shape of its own, so a plain read would only miss the engine's cache.
  return Reflect.get(type, DEFINITION) as Definition;
}

/** Empty for a mere base class, and for what is not woven. */
export function componentsOf(type: unknown): Definition<ComponentEntry>[] {
  const own = definitionOf(type);
  if (own?.variants) return [own, ...own.variants].filter(isComponent);
  return own && isComponent(own) ? [own] : [];
}

/** The components of a class. It has several only if a descriptor says so. */
export function factoriesOf(type: Class): readonly Factory[] {
  const found = componentsOf(type);
  if (!found.length) throw notTransformed(`${type?.name ?? String(type)} has no @Component, or it`);
  for (const definition of found) definition.type ??= type;
  return found as Factory[];
}

/** The component that a class stands for: its own, else the one that has its name. */
export function factoryOf(type: Class): Factory {
  const all = factoriesOf(type);
  const own = definitionOf(type)!.entry;
  const main = all.find(({ entry }) => entry === own || entry.name === entry.className);
  if (main) return main;
  const names = all.map(({ entry }) => `"${entry.name}"`).join(', ');
  throw new Error(`${own.className} is several components. Install it, and name one: ${names}.`);
}

/** The links of one dependency, with all that they inherit. */
export function linksOf({ type, links }: Factory, id: string): Links {
  let merged = links?.[id];
  for (let base: unknown = type; (base = Object.getPrototypeOf(base));)
    merged = { ...definitionOf(base)?.links?.[id], ...merged };
  return merged!;
}

const isComponent = (definition: Definition): definition is Definition<ComponentEntry> =>
  (definition.entry as Partial<ComponentEntry>).name !== undefined;
