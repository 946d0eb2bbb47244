import { builtInHandlersOf } from '../handlers/carried.js';
import type { HandlerFactory } from '../instance/handler.js';
import type { Host } from '../instance/host.js';
import { Instance, type Keeper } from '../instance/instance.js';
import type { Factory } from '../model/definition.js';
import type { Configuration } from '../model/types.js';

/** A container's instances, by name. */
export class Instances implements Keeper {
  readonly byName = new Map<string, Instance>();
  lastUpdate = 0;
  private readonly counters = new Map<string, number>();
  private maintenance: Promise<void> | undefined;

  constructor(
    readonly host: Host,
    private readonly handlers: readonly HandlerFactory[],
    readonly replace: Keeper['replace'],
  ) {}

  /** Checks the configuration and the name, and changes nothing but the naming counter. */
  prepare(
    factory: Factory,
    config: Configuration,
    name = config['instance.name'],
    isTaken = (name: string) => this.byName.has(name),
  ): Instance {
    if (name == null) {
      let count = this.counters.get(factory.entry.name) ?? 0;
      do name = `${factory.entry.name}-${count++}`;
      while (isTaken(name as string));
      this.counters.set(factory.entry.name, count);
    } else if (typeof name !== 'string' || !name) {
      throw new TypeError('instance.name must be text');
    } else if (isTaken(name)) throw new Error(`An instance is already named "${name}"`);
    const builtIn = builtInHandlersOf(factory);
    const handlers = this.handlers.length ? [...new Set([...builtIn, ...this.handlers])] : builtIn;
    try {
      return new Instance(this, factory, name as string, config, handlers);
    } catch (error) {
      // A new version of a component may refuse a value that came from a variable.
      throw this.host.conceal(error);
    }
  }

  has(instance: Instance): boolean {
    return this.byName.get(instance.name) === instance;
  }

  forget(instance: Instance): void {
    if (this.has(instance)) this.byName.delete(instance.name);
  }

  /** Takes instances down together, so that each consumer closes before its providers. */
  takeDown(instances: Instance[], goal: 'stopped' | 'disposed'): Promise<void> {
    const { scheduler, waits } = this.host;
    // In the order of publication, the edge at which a cycle gives way is its optional one.
    const pending = [...instances].sort((a, b) => a.party.lastService - b.party.lastService);
    scheduler.run(() => pending.forEach((instance) => instance.want(goal)));
    return waits.until((waiting) => {
      while (pending.at(-1)?.hasStopped(null)) pending.pop();
      return pending.every((instance) => instance.hasStopped(waiting));
    });
  }

  /** Updates, uninstalls and the container's stop run one at a time. The first starts at once. */
  inTurn<T>(task: () => Promise<T>): Promise<T> {
    const work = this.maintenance?.then(task) ?? task();
    const finish = () => void (this.maintenance === turn && (this.maintenance = undefined));
    const turn: Promise<void> = (this.maintenance = work.then(finish, finish));
    return this.host.waits.awaitable(work);
  }
}
