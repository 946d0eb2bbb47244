import { appended, NONE } from '../model/allocation.js';
import { fullNameOf, type Factory } from '../model/definition.js';
import { withoutPackage } from '../model/manifest.js';

/** Components by name. `package#Name` always finds one, and the bare name while it is unique. */
export class Factories {
  /** They hear of each change while it is being made. */
  readonly listeners = new Set<() => void>();
  private readonly byName = new Map<string, readonly Factory[]>();

  /** A name that several packages use is given in full. */
  names(): string[] {
    return [...this.byName].flatMap(([name, namesakes]) =>
      namesakes.length > 1 ? namesakes.map(fullNameOf) : name,
    );
  }

  /** The one that has the same full name, which may be another version. */
  counterpart(factory: Factory): Factory | undefined {
    return this.byName.get(factory.entry.name)?.find((each) => each.package === factory.package);
  }

  /** Puts it in its counterpart's place, or takes that away. */
  set(factory: Factory, isPresent = true): void {
    const { name } = factory.entry;
    const others =
      this.byName.get(name)?.filter((each) => each.package !== factory.package) ?? NONE;
    if (isPresent) this.byName.set(name, appended(others, factory));
    else if (others.length) this.byName.set(name, others);
    else this.byName.delete(name);
    if (this.listeners.size) for (const listener of this.listeners) listener();
  }

  /** Throws if the name is ambiguous. */
  find(name: string): Factory | undefined {
    const namesakes = this.byName.get(name) ?? NONE;
    if (namesakes.length > 1) {
      const choices = namesakes.map((each) => `"${fullNameOf(each)}"`).join(' or ');
      throw new Error(`Several packages have a component named "${name}". Write ${choices}.`);
    }
    return (
      namesakes[0] ??
      this.byName.get(withoutPackage(name))?.find((each) => fullNameOf(each) === name)
    );
  }

  get(name: string): Factory {
    const factory = this.find(name);
    if (factory) return factory;
    const known = this.names().slice(0, 20).join(', ') || 'none';
    throw new Error(`Unknown component "${name}". Install it first (installed: ${known}).`);
  }
}
