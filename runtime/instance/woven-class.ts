/**
 * How a woven class states its manifest entry: a chain of calls that leaves out the usual values.
 * Engines run calls with plain strings faster than they read JSON or an object literal.
 */
import { appended, NONE } from '../model/allocation.js';
import { DEFINITION, definitionOf, type Definition } from '../model/definition.js';
import {
  withoutPackage,
  type ComponentEntry,
  type DependencyEntry,
  type InstanceEntry,
  type ProvidesEntry,
} from '../model/manifest.js';
import type { AbstractClass } from '../model/types.js';
import { defineField } from './injected-fields.js';

/** What the classes of one file have in common. */
export interface Origin extends Pick<Definition, 'package' | 'handlers'> {
  module: string;
}

const NOTHING = {};

/** The usual values stand here. Woven code depends on them, so they never change. */
export class WovenClass implements Definition<ComponentEntry> {
  readonly package: string;
  readonly handlers: Definition['handlers'];
  readonly entry: ComponentEntry;
  instances: readonly InstanceEntry[] = NONE;
  links: Definition['links'];

  constructor(
    readonly type: AbstractClass,
    origin: Origin,
    className: string,
  ) {
    this.package = origin.package;
    this.handlers = origin.handlers;
    this.entry = {
      name: className,
      className,
      module: origin.module,
      export: className,
      immediate: true,
      provides: undefined,
      dependencies: NONE,
      properties: NONE,
      callbacks: NOTHING,
    };
  }

  provides(specification: string, unusual?: Partial<ProvidesEntry>): this {
    const { entry } = this;
    entry.immediate = false;
    entry.provides = {
      specifications: [specification],
      properties: NOTHING,
      strategy: 'singleton',
    };
    if (unusual) Object.assign(entry.provides, unusual);
    return this;
  }

  requires(specification: string, field?: string, unusual?: Partial<DependencyEntry>): this {
    const dependency: DependencyEntry = {
      id: withoutPackage(specification),
      specification,
      aggregate: false,
      optional: false,
      policy: 'dynamic',
    };
    if (field) defineField(this.type.prototype as object, (dependency.field = field));
    if (unusual) Object.assign(dependency, unusual);
    this.entry.dependencies = appended(this.entry.dependencies, dependency);
    return this;
  }

  /** The rest of the entry. A class without `@Component` has no name. */
  with(unusual: Partial<ComponentEntry>): this {
    Object.assign(this.entry, unusual);
    return this;
  }

  instantiate(unusual?: Partial<InstanceEntry>): this {
    const instance = { component: this.entry.name, config: NOTHING };
    this.instances = appended(this.instances, unusual ? { ...instance, ...unusual } : instance);
    return this;
  }

  link(links: Definition['links']): void {
    this.links = links;
  }
}

export function addDefinition<T extends Definition>(type: AbstractClass, definition: T): T {
  if (!Object.isExtensible(type) || !Object.isExtensible(type.prototype)) {
    throw new TypeError(
      `ipojo cannot manage ${type.name}: another decorator has sealed or frozen the class`,
    );
  }
  const first = definitionOf(type);
  if (first) (first.variants ??= []).push(definition);
  else Object.defineProperty(type, DEFINITION, { value: definition });
  return definition;
}
