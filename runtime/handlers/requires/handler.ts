import type { HandledInstance, Handler, HandlerFactory } from '../../instance/handler.js';
import { accessorsOf } from '../../instance/injected-fields.js';
import { NONE } from '../../model/allocation.js';
import { resolveFilters } from '../../model/instance-filters.js';
import type { Configuration } from '../../model/types.js';
import { Dependency } from './dependency.js';
import type { Parts } from './parts.js';

/** `@Requires`, `@Bind`, `@Unbind`, `@Modified` and constructor parameters. */
export function requires(parts: Parts = {}): HandlerFactory {
  return (instance) => new Requires(instance, parts);
}

class Requires implements Handler {
  readonly name = 'requires';
  /** Each start makes new ones. Those of the last serve the calls that are still in flight. */
  dependencies: readonly Dependency[] = NONE;
  private filters: readonly string[] = NONE;

  constructor(
    private readonly instance: HandledInstance,
    private readonly parts: Parts,
  ) {}

  get isValid(): boolean {
    for (const dependency of this.dependencies) if (!dependency.isSatisfied) return false;
    return true;
  }

  configure(config: Configuration): () => void {
    const filters = resolveFilters(this.instance.entry, config);
    return () => {
      this.filters = filters;
      if (this.instance.state === 'stopped') return;
      this.track();
      this.parts.callbacks?.deliver(this.dependencies);
    };
  }

  started(): void {
    const { instance } = this;
    this.dependencies = instance.entry.dependencies.map(
      (entry) => new Dependency(instance, entry, this.parts),
    );
    this.track();
  }

  stopped(): void {
    for (const dependency of this.dependencies) dependency.close();
  }

  step(): boolean {
    const { instance, dependencies } = this;
    if (instance.isWanted && this.parts.callbacks?.deliver(dependencies)) return true;
    if (dependencies.length && !instance.isGoingDown) {
      for (const dependency of dependencies) dependency.settle();
      instance.party.releaseHolds();
    }
    return false;
  }

  constructing(args: unknown[]): void {
    for (const dependency of this.dependencies) dependency.selection?.freeze();
    for (const dependency of this.dependencies) {
      const { parameter } = dependency.entry;
      if (parameter !== undefined) args[parameter] = dependency.argument();
    }
  }

  slot(field: string): Dependency | undefined {
    return this.dependencies.find(({ entry }) => entry.field === field);
  }

  created(object: object): void {
    const { instance, dependencies } = this;
    const configurable = !!instance.entry.factoryMethod; // It may give the object out again.
    for (const dependency of dependencies) {
      const { field } = dependency.entry;
      if (!field) continue;
      // A plain base class may have defined the field, which would hide its accessor.
      if (Object.hasOwn(object, field)) Reflect.deleteProperty(object, field);
      Reflect.defineProperty(object, accessorsOf(field).slot, { value: dependency, configurable });
    }
    for (const { callbacks } of dependencies) callbacks?.bindAll(object, object === instance.main);
  }

  describe(): object {
    const open = this.dependencies.filter(({ isOpen }) => isOpen);
    return { dependencies: open.map((dependency) => dependency.describe()) };
  }

  private track(): void {
    this.dependencies.forEach((dependency, index) => dependency.track(this.filters[index]!));
  }
}
