import { isDeepStrictEqual } from 'node:util';
import type { Container } from '../../container/container.js';
import type { Instance } from '../../instance/instance.js';
import { resolveSettings, withName } from '../../model/configuration.js';
import { fullNameOf, type Factory } from '../../model/definition.js';
import { messageOf } from '../../model/errors.js';
import type { InstanceEntry } from '../../model/manifest.js';
import type { FileInstance } from '../formats/instances-file.js';
import { suggestComponent, withLongName } from './components.js';
import type { Secrets } from './secrets.js';

/** One instance of a file, and what the container has made of it. */
export class Declared {
  /** The name of its instance, which outlasts upgrades. Undefined while it waits for its factory. */
  private created: { name: string; factory: string } | undefined;

  constructor(
    private readonly container: Container,
    private readonly secrets: Secrets,
    public entry: FileInstance,
  ) {}

  get instance(): Instance | undefined {
    return this.created && this.container.installation.instances.byName.get(this.created.name);
  }

  /** Throws if the container would refuse `entry`, as far as can be told beforehand. */
  check(entry: InstanceEntry): void {
    try {
      const factory = this.factory();
      const name = this.created?.name ?? nameIn(entry) ?? `${entry.component}-0`;
      if (factory) resolveSettings(factory.entry, withName(entry.config, name));
    } catch (error) {
      throw faultAt(entry, error);
    }
  }

  /** Creates its instance if that is due. One that has gone with its component waits again. */
  catchUp(): void {
    const { container, entry } = this;
    if (this.created && !container.installation.factories.find(this.created.factory))
      this.created = undefined;
    try {
      const factory = !this.created && this.factory();
      if (!factory) return;
      const { name } = container.create(fullNameOf(factory), withName(entry.config, nameIn(entry)));
      this.created = { name, factory: fullNameOf(factory) };
      if (entry.hasVariables) this.secrets.holders.add(name);
    } catch (error) {
      throw faultAt(entry, error);
    }
  }

  /** Says what it waits for, if it does. */
  get remark(): string | undefined {
    if (this.created) return undefined;
    const { component } = this.entry;
    const advice = suggestComponent(component, this.container.installation.factories.names());
    return `${placeOf(this.entry)}: No component is named "${component}", so the instance waits for it. ${advice}`.trim();
  }

  /** If the change fails, the instance runs on as it was, and the next one is tried afresh. */
  async change(entry: FileInstance): Promise<void> {
    const { instance } = this;
    if (instance && entry.hasVariables) this.secrets.holders.add(instance.name);
    try {
      if (!isDeepStrictEqual(entry.config, this.entry.config)) await this.configure(entry);
      this.entry = entry;
    } catch (error) {
      throw faultAt(entry, error);
    }
  }

  private async configure({ config }: InstanceEntry): Promise<void> {
    const { instance } = this;
    if (!instance) this.created = undefined;
    else if (instance.entry.callbacks.updated?.length) {
      instance.reconfigure(config);
      if (instance.error !== undefined) instance.start();
    } else await instance.replace(config);
  }

  private factory(): Factory | undefined {
    const { factories } = this.container.installation;
    const { component } = this.entry;
    const found = factories.find(this.created?.factory ?? component);
    if (found || !/[#.]/.test(component)) return found;
    const installed = factories.names().map((name) => factories.get(name));
    const meant = withLongName(component, installed, ({ entry }) => entry);
    if (meant.length < 2) return meant[0];
    throw new Error(
      `"${component}" may mean ${meant.map((factory) => `"${fullNameOf(factory)}"`).join(' or ')}. Write one of those.`,
    );
  }
}

export const nameIn = ({ name, config }: InstanceEntry): string | undefined =>
  name ?? (config['instance.name'] as string | null) ?? undefined;

const placeOf = ({ source }: InstanceEntry) => `${source!.file}:${source!.line}:${source!.column}`;

export const faultAt = (entry: InstanceEntry, cause: unknown): Error =>
  new Error(`${placeOf(entry)}: ${messageOf(cause)}`, { cause });
