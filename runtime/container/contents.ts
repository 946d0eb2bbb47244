/** What one version of a bundle holds. */
import { NONE } from '../model/allocation.js';
import { factoriesOf, fullNameOf, type Factory } from '../model/definition.js';
import type { InstanceEntry } from '../model/manifest.js';
import type { Application, Class } from '../model/types.js';
import { Factories } from './factories.js';

export type Part = Class | Application;

/** An instance that a bundle declares. */
export interface Declaration {
  readonly bundle: object;
  readonly entry: InstanceEntry;
  /** Undefined for a component of another bundle. */
  readonly factory: Factory | undefined;
  /** Finds it again in another version, whatever its configuration. `byKey` sets it. */
  key: string | undefined;
}

export const nameOf = ({ name, config }: InstanceEntry): unknown => name ?? config['instance.name'];

const isApplication = (part: Part): part is Application =>
  typeof part === 'object' && part !== null && 'components' in part;

export class Contents {
  readonly factories: Factory[] = [];
  readonly byName = new Factories();
  readonly declarations: Declaration[] = [];

  constructor(bundle: object, parts: readonly Part[]) {
    const declare = (entry: InstanceEntry, factory: Factory | undefined) =>
      this.declarations.push({ bundle, entry, factory, key: undefined });
    // An application may declare an instance of a later part's component.
    const found = parts.map((part) =>
      this.add(isApplication(part) ? part.components.flatMap(factoriesOf) : factoriesOf(part)),
    );
    parts.forEach((part, index) => {
      const own = found[index]!;
      if (isApplication(part)) {
        const nearest = new Factories();
        for (const factory of own) nearest.set(factory);
        for (const entry of part.instances)
          declare(entry, nearest.find(entry.component) ?? this.byName.find(entry.component));
      } else {
        for (const factory of own)
          for (const entry of factory.instances ?? NONE) declare(entry, factory);
      }
    });
  }

  byKey(): Map<string | undefined, Declaration> {
    const repeats = new Map<string, number>();
    const keyed = this.declarations.map((declaration) => {
      const { entry, factory } = declaration;
      // Unnamed instances of one component are told apart by their order.
      const key = `${factory ? fullNameOf(factory) : entry.component}\0${nameOf(entry) as string}\0`;
      const count = (repeats.get(key) ?? 0) + 1;
      repeats.set(key, count);
      return [(declaration.key = key + count), declaration] as const;
    });
    return new Map(keyed);
  }

  private add(factories: readonly Factory[]): readonly Factory[] {
    for (const factory of factories) {
      if (this.byName.counterpart(factory))
        throw new Error(`Two components are named "${factory.entry.name}"`);
      this.byName.set(factory);
      this.factories.push(factory);
    }
    return factories;
  }
}
