import type { Instance } from '../instance/instance.js';
import type { Factory } from '../model/definition.js';
import type { Application, Bundle, Configuration } from '../model/types.js';
import { Contents, nameOf, type Declaration, type Part } from './contents.js';
import type { Factories } from './factories.js';
import type { Instances } from './instances.js';
import { replaceInstances, type Replacement } from './replacement.js';

/** What the bundles of one container share. */
export interface Installation {
  readonly factories: Factories;
  /** The bundle that installed a factory. `create` installs without one. */
  readonly installers: Map<Factory, object>;
  readonly instances: Instances;
}

/** Throws if another class has the factory's name, or if another bundle has installed it. */
export function checkAvailable(into: Installation, factory: Factory, installer?: object): void {
  const { name } = factory.entry;
  const existing = into.factories.counterpart(factory);
  const owner = existing && into.installers.get(existing);
  if (!existing || (installer && owner === installer)) return;
  if (existing !== factory) {
    throw new Error(
      `Another class is installed as "${name}". Rename one with @Component({ name }).`,
    );
  }
  if (installer && owner)
    throw new Error(`"${name}" is already installed. Use create() for more instances.`);
}

const declarationOf = (instance: Instance | undefined) =>
  instance?.declaration as Declaration | undefined;

export class InstalledBundle implements Bundle {
  private contents = new Contents(this, []);
  private readonly reload: Application['reload'];
  private isInstalled = true;
  /** Of the instances that it has declared, so that listing them does not search the container. */
  private names: string[] = [];

  constructor(
    private readonly installation: Installation,
    parts: Part[],
  ) {
    const [first] = parts;
    this.reload =
      parts.length === 1 && typeof first === 'object' ? first.reload?.bind(first) : undefined;
    const contents = new Contents(this, parts);
    const added = this.plan(contents);
    this.commit(contents, added);
    installation.instances.host.scheduler.run(() =>
      added.forEach(({ fresh }) => fresh!.want('running')),
    );
  }

  get instances(): Instance[] {
    const found = [...new Set(this.names)].map((name) =>
      this.installation.instances.byName.get(name)!,
    );
    return found.filter((instance) => declarationOf(instance)?.bundle === this);
  }

  update(...parts: Part[]): Promise<void> {
    const { instances } = this.installation;
    return instances.inTurn(async () => {
      if (!this.isInstalled) throw new Error('The bundle is uninstalled');
      if (!parts.length && !this.reload)
        throw new Error('Pass the new classes to update(): this bundle did not come from load()');
      const contents = new Contents(this, parts.length ? parts : [await this.reload!()]);
      const steps = this.plan(contents);
      await replaceInstances(instances, steps, () => this.commit(contents, steps));
    });
  }

  uninstall(): Promise<void> {
    const { instances } = this.installation;
    return instances.inTurn(() => {
      const nothing = new Contents(this, []);
      const removed = this.plan(nothing).map(({ old }) => old!);
      this.isInstalled = false;
      this.commit(nothing, []);
      return instances.takeDown(removed, 'disposed');
    });
  }

  /** What must happen to instances. A faulty version throws here, before anything is touched. */
  private plan(next: Contents): Replacement[] {
    const { installation, contents: current } = this;
    const { instances } = installation;
    const steps: Replacement[] = [];
    const names = new Map<string, boolean>();
    const isTaken = (name: string) => names.get(name) ?? instances.byName.has(name);
    const before = current.byKey();
    const after = before.size ? next.byKey() : before;
    const configOf = (from: typeof before, key?: string) => from.get(key)?.entry.config;
    const hasChanged = (key?: string) =>
      JSON.stringify(configOf(after, key)) !== JSON.stringify(configOf(before, key));

    function prepare(factory: Factory, config: Configuration, name: unknown, origin?: Declaration) {
      const fresh = instances.prepare(factory, config, name, isTaken);
      fresh.declaration = origin;
      names.set(fresh.name, true);
      return fresh;
    }

    next.factories.forEach((factory) => checkAvailable(installation, factory, this));
    const served = new Set<string | undefined>();
    for (const old of current.factories.length || before.size ? instances.byName.values() : []) {
      const { component, name } = old;
      const declaration = declarationOf(old);
      const key = declaration?.bundle === this ? declaration.key : undefined;
      const isOwn = current.byName.counterpart(component);
      const factory = isOwn ? next.byName.counterpart(component) : component;
      served.add(key);
      if (factory === component && !hasChanged(key)) continue;
      const config = hasChanged(key) ? configOf(after, key) : old.config;
      names.set(name, false);
      const fresh =
        config && factory && prepare(factory, config, name, after.get(key) ?? declaration);
      steps.push({ old, fresh });
    }
    next.declarations.forEach((declaration) => {
      const { key, entry, factory } = declaration;
      // An unchanged declaration without an instance is one that the user has disposed.
      if (key && (served.has(key) || !hasChanged(key))) return;
      const component = factory ?? installation.factories.get(entry.component);
      steps.push({ fresh: prepare(component, entry.config, nameOf(entry), declaration) });
    });
    return steps;
  }

  private commit(contents: Contents, steps: Replacement[]): void {
    const { factories, installers, instances } = this.installation;
    this.contents.factories.forEach((factory) => {
      factories.set(factory, false);
      installers.delete(factory);
    });
    contents.factories.forEach((factory) => {
      factories.set(factory);
      installers.set(factory, this);
    });
    this.names = this.instances.map(({ name }) => name);
    steps.forEach(({ fresh }) => {
      if (!fresh) return;
      this.names.push(fresh.name);
      instances.byName.set(fresh.name, fresh);
    });
    this.contents = contents;
  }
}
