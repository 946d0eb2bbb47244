import type { Catalog } from './catalog.js';
import { factoryOf, type Factory } from './definition.js';
import type { Instance } from './instance.js';
import type { InstanceEntry } from './manifest.js';
import { replaceInstances, type Replacement } from './replacement.js';
import type { Application, Bundle, Class } from './types.js';

/** A declared instance. `text` tells whether the declaration has changed. */
interface Declared {
  text: string;
  instance: Instance;
}

/** All that a new version of a bundle changes. Making one throws before anything is touched. */
interface Plan {
  factories: Map<string, Factory>;
  declared: Map<string, Declared>;
  replacements: Replacement[];
}

export class InstalledBundle implements Bundle {
  private factories = new Map<string, Factory>();
  private declared = new Map<string, Declared>();
  private readonly reload: Application['reload'];
  private isInstalled = true;

  constructor(
    private readonly catalog: Catalog,
    parts: (Class | Application)[],
  ) {
    const [first] = parts;
    this.reload =
      parts.length === 1 && typeof first === 'object' ? first.reload?.bind(first) : undefined;
    const plan = this.plan(parts);
    this.commit(plan);
    catalog.scheduler.run(() => plan.replacements.forEach(({ fresh }) => fresh?.want('running')));
  }

  get instances(): Instance[] {
    const declared = [...this.declared.values()].map(({ instance }) => instance);
    return declared.filter((instance) => this.catalog.instances.get(instance.name) === instance);
  }

  update(...parts: (Class | Application)[]): Promise<void> {
    return this.catalog.inTurn(async () => {
      if (!this.isInstalled) throw new Error('The bundle is uninstalled');
      if (!parts.length && !this.reload)
        throw new Error('Pass the new classes to update(): this bundle did not come from load()');
      const plan = this.plan(parts.length ? parts : [await this.reload!()]);
      await replaceInstances(this.catalog, plan.replacements, () => this.commit(plan));
    });
  }

  uninstall(): Promise<void> {
    return this.catalog.inTurn(() => {
      const plan = this.plan([]);
      this.isInstalled = false;
      this.commit(plan);
      return this.catalog.takeDown(
        plan.replacements.map(({ old }) => old!),
        'disposed',
      );
    });
  }

  private plan(parts: (Class | Application)[]): Plan {
    const { catalog } = this;
    const { factories, entries } = this.read(parts);
    const isOutdated = ({ factory, component }: Instance) =>
      this.factories.has(factory) && factories.get(factory)?.type !== component.type;
    const factoryFor = (name: string) => factories.get(name) ?? catalog.factory(name);

    const outgoing = new Map<Instance, InstanceEntry | undefined>();
    if (this.factories.size) {
      for (const instance of catalog.instances.values())
        if (isOutdated(instance)) outgoing.set(instance, undefined);
    }
    const dropped = new Set<Instance>();
    const declared = new Map<string, Declared>();
    for (const [key, { text, instance: last }] of this.declared) {
      // Another bundle's update may have replaced it since.
      const current = catalog.instances.get(last.name);
      const instance = current?.update && current.factory === last.factory ? current : last;
      const entry = entries.get(key);
      const isSame = entry && textOf(entry) === text;
      if (isSame || (entry && instance === current)) {
        declared.set(key, { text: textOf(entry), instance });
        entries.delete(key);
      }
      if (isSame || instance !== current) continue;
      outgoing.set(instance, entry);
      if (!entry) dropped.add(instance);
    }

    const replacements: Replacement[] = [];
    const successors = new Map<Instance, Instance>();
    const taken = new Map<string, boolean>();
    const isTaken = (name: string) => taken.get(name) ?? catalog.instances.has(name);
    for (const [old, entry] of outgoing) {
      const isGone =
        dropped.has(old) || (this.factories.has(old.factory) && !factories.has(old.factory));
      const config = { ...(entry?.config ?? old.config), 'instance.name': old.name };
      const fresh = isGone
        ? undefined
        : catalog.prepare(factoryFor(old.factory), config, () => false);
      if (fresh) successors.set(old, fresh);
      else taken.set(old.name, false);
      replacements.push({ old, fresh });
    }
    for (const each of declared.values())
      each.instance = successors.get(each.instance) ?? each.instance;
    for (const [key, entry] of entries) {
      const config = { ...entry.config, 'instance.name': nameOf(entry) };
      const fresh = catalog.prepare(factoryFor(entry.component), config, isTaken);
      taken.set(fresh.name, true);
      declared.set(key, { text: textOf(entry), instance: fresh });
      replacements.push({ fresh });
    }
    return { factories, declared, replacements };
  }

  /** A declaration's key is its component with its name, or with its place among the unnamed. */
  private read(parts: (Class | Application)[]) {
    const factories = new Map<string, Factory>();
    const entries = new Map<string, InstanceEntry>();
    const repeats = new Map<string, number>();
    for (const part of parts) {
      const isApplication = typeof part === 'object' && part !== null && 'components' in part;
      const found = (isApplication ? part.components : [part]).map(factoryOf);
      for (const factory of found) {
        const { name } = factory.entry;
        this.catalog.checkAvailable(factory, this);
        if (factories.has(name)) throw new Error(`Two components are named "${name}"`);
        factories.set(name, factory);
      }
      for (const entry of isApplication ? part.instances : found[0]!.instances) {
        const key = JSON.stringify([entry.component, nameOf(entry)]);
        repeats.set(key, (repeats.get(key) ?? 0) + 1);
        entries.set(key + repeats.get(key), entry);
      }
    }
    return { factories, entries };
  }

  private commit({ factories, declared, replacements }: Plan): void {
    const { catalog } = this;
    for (const name of this.factories.keys()) {
      catalog.factories.delete(name);
      catalog.installers.delete(name);
    }
    for (const [name, factory] of factories) {
      catalog.factories.set(name, factory);
      catalog.installers.set(name, this);
    }
    for (const { fresh } of replacements) if (fresh) catalog.instances.set(fresh.name, fresh);
    this.factories = factories;
    this.declared = declared;
  }
}

const nameOf = ({ name, config }: InstanceEntry) => name ?? config['instance.name'];
const textOf = ({ config }: InstanceEntry): string => JSON.stringify(config);
