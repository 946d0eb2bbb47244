import type { Flow } from '../flow/flow.js';
import { isThenable } from '../flow/is-thenable.js';
import { appended, NONE } from '../model/allocation.js';
import { rankingOf, withName } from '../model/configuration.js';
import type { Factory } from '../model/definition.js';
import type { InstanceState } from '../model/description.js';
import { messageOf } from '../model/errors.js';
import type { ComponentEntry } from '../model/manifest.js';
import type { Class, ComponentInstance, Configuration } from '../model/types.js';
import { Party } from '../registry/party.js';
import { Calls, type Call, type Signal } from './calls.js';
import type { HandledInstance, Handler, HandlerFactory } from './handler.js';
import type { Host } from './host.js';
import { Objects } from './objects.js';
import { Job } from './scheduler.js';

/** Whatever keeps instances by name. */
export interface Keeper {
  readonly host: Host;
  forget(instance: Instance): void;
  replace(instance: Instance, config: Configuration): Promise<Instance>;
}

type Goal = 'running' | 'failed' | 'stopped' | 'disposed';

/**
 * A state machine over handlers. Calls only record what is wanted, and `step` moves towards it.
 *
 *     stopped ⇄ invalid → validating → valid → invalidating → invalid
 */
export class Instance extends Job implements ComponentInstance, HandledInstance {
  state: InstanceState = 'stopped';
  error: unknown;
  config!: Configuration;
  readonly host: Host;
  readonly party = new Party(this);
  readonly handlers: readonly Handler[] = NONE;
  /** What has declared it, which only its keeper understands. */
  declaration: unknown;
  /** Its own `stop` has been called, which an update's stopping it is not. */
  isStoppedByHand = false;
  private goal: Goal = 'stopped';
  /** A stop is carried out in full, even if `start` follows before it is complete. */
  private mustStop = false;
  /** What puts `config` into effect, until that has happened. */
  private changes: ((() => void) | void)[] | undefined;
  /** The handlers whose `validate` has succeeded. */
  private validated: Handler[] | undefined;
  /** These two last from a start to the next stop. */
  private built: Objects | undefined;
  private made: Calls | undefined;

  constructor(
    private readonly keeper: Keeper,
    readonly component: Factory,
    readonly name: string,
    config: Configuration,
    factories: readonly HandlerFactory[],
  ) {
    super(keeper.host.scheduler);
    this.host = keeper.host;
    for (const factory of factories) {
      const handler = attach(factory, this);
      if (handler) this.handlers = appended(this.handlers, handler);
    }
    this.check(config);
  }

  get type(): Class {
    return this.component.type;
  }

  get entry(): ComponentEntry {
    return this.component.entry;
  }

  get factory(): string {
    return this.entry.name;
  }

  get object(): unknown {
    return this.state === 'valid' ? this.build() : this.main;
  }

  get main(): object | undefined {
    return this.built?.main;
  }

  get objects(): readonly object[] {
    return this.built?.all ?? NONE;
  }

  get signal(): Signal {
    return this.calls.signal;
  }

  get isWanted(): boolean {
    return this.goal === 'running' && !this.mustStop;
  }

  get hasFailed(): boolean {
    return this.goal === 'failed';
  }

  get isGoingDown(): boolean {
    const { state } = this;
    // Whatever could invalidate it has also scheduled it.
    if (state === 'valid') return (this.waitsIn !== 0 || this.isBusy) && !this.canBeValid;
    if (state === 'validating') return !this.canBeValid || !!this.made?.isAborted;
    return state === 'invalidating';
  }

  start(): void {
    this.isStoppedByHand = false;
    this.host.scheduler.run(() => this.want('running'));
  }

  stop(): Promise<void> {
    this.isStoppedByHand = true;
    return this.takeDown('stopped');
  }

  dispose(): Promise<void> {
    return this.takeDown('disposed');
  }

  reconfigure(config: Configuration): void {
    this.refuseIfDisposed();
    this.check(config, config['instance.name'] ?? this.name);
    this.update();
  }

  replace(config: Configuration): Promise<Instance> {
    return this.keeper.replace(this, config);
  }

  /** Records a goal. Must run inside `Scheduler.run`. */
  want(goal: Goal): void {
    if (goal === 'running') this.refuseIfDisposed();
    else if (this.goal === 'disposed') return;
    else this.mustStop = true;
    if (goal === 'disposed') this.keeper.forget(this);
    this.goal = goal;
    this.schedule();
  }

  /** A transition that is waiting for the stop cannot also be waited for. */
  hasStopped(waiting: Flow | null): boolean {
    return !this.mustStop || waiting === this.made?.transition;
  }

  /** Whether it is between two states. Asking is waiting, so the transition's time is limited. */
  isStillInTransition(): boolean {
    const transition = this.made?.transition;
    if (transition) this.host.waits.limit(transition);
    return this.state === 'validating' || this.state === 'invalidating';
  }

  /** Stops the instance once the running callback has returned. */
  fail(error: unknown): void {
    this.host.within(() => {
      this.error ??= error ?? new Error(`Failed with ${String(error)}`);
      this.want(this.goal === 'running' ? 'failed' : this.goal);
      this.host.report(error, this.name);
    });
  }

  update(): void {
    this.exclusively();
  }

  handler(name: string): Handler | undefined {
    return this.handlers.find((handler) => handler.name === name);
  }

  build(): object | undefined {
    return this.built?.fetch();
  }

  buildAnother(keep: (object: object) => void): void {
    this.built?.build(keep);
  }

  drop(object: object): void {
    this.built?.drop(object);
  }

  call(call: Call): void {
    if (this.isBusy) this.calls.make(call);
    else this.exclusively(() => this.calls.make(call));
  }

  queue(calls: readonly Call[]): void {
    this.calls.prepend(calls);
  }

  /** One handler's failure stops the instance, but keeps no news from the others. */
  tell(news: (handler: Handler, index: number) => unknown): void {
    const { handlers } = this;
    for (let index = 0; index < handlers.length; index++) {
      try {
        const result = news(handlers[index]!, index);
        if (result !== undefined && isThenable(result))
          result.then(undefined, (error) => this.fail(error));
      } catch (error) {
        this.fail(error);
      }
    }
  }

  protected step(): boolean {
    const { made, state } = this;
    if (made?.transition) return this.awaitTransition(made);
    if (made?.makeNext()) return true;
    if (state === 'invalidating') return this.invalidate();
    if (state === 'stopped' || state === 'disposed') return this.open() || this.catchUp();
    if ((this.isWanted && this.applyChanges()) || this.catchUp()) return true;
    if (state === 'invalid') return this.isWanted ? this.validate() : this.close();
    if (this.isGoingDown) {
      this.become('invalidating');
      made?.abort();
      return true;
    }
    return state === 'validating' && this.become('valid');
  }

  private get calls(): Calls {
    return (this.made ??= new Calls(this));
  }

  private get canBeValid(): boolean {
    if (!this.isWanted) return false;
    try {
      for (const handler of this.handlers) if (handler.isValid === false) return false;
    } catch (error) {
      this.fail(error);
    }
    return this.isWanted;
  }

  private become(state: InstanceState): true {
    this.state = state;
    this.tell((handler) => handler.stateChanged?.(state));
    return true;
  }

  private catchUp(): boolean {
    for (const handler of this.handlers) {
      try {
        if (handler.step?.()) return true;
      } catch (error) {
        if (this.error) continue; // It would throw at each step of the way down.
        throw error;
      }
    }
    return false;
  }

  private awaitTransition(calls: Calls): false {
    if (!this.isGoingDown) return false;
    calls.abort();
    if (!this.isWanted || this.party.isHolding) this.isStillInTransition();
    return false;
  }

  private open(): boolean {
    this.mustStop = false;
    if (this.goal === 'disposed' && this.state === 'stopped') this.become('disposed');
    if (this.goal !== 'running') return false;
    this.error = undefined;
    this.applyChanges();
    this.built = new Objects(this);
    this.state = 'invalid';
    this.tell((handler) => handler.started?.());
    return this.become('invalid');
  }

  private close(): true {
    this.built!.isClosed = true;
    if (this.made) this.made.isClosed = true;
    this.built = this.made = undefined;
    this.become('stopped');
    this.party.returnLoans();
    this.tell((handler) => handler.stopped?.());
    return true;
  }

  private validate(): boolean {
    if (!this.canBeValid) return false;
    const { handlers } = this;
    if (!this.main && (this.entry.immediate || handlers.some(({ needsObject }) => needsObject))) {
      this.build();
      return true;
    }
    this.made?.resetSignal();
    for (let index = handlers.length; index--;) {
      const handler = handlers[index]!;
      if (!handler.validate && !handler.invalidate) continue;
      this.queue([
        { run: () => handler.validate?.(), label: `the "${handler.name}" handler` },
        { run: () => (this.validated ??= []).push(handler) },
      ]);
    }
    return this.become('validating');
  }

  private invalidate(): boolean {
    if (this.party.isDraining) return false;
    const handler = this.validated?.pop();
    if (!handler) return this.become('invalid');
    this.queue([{ run: () => handler.invalidate?.(), label: `the "${handler.name}" handler` }]);
    return true;
  }

  private takeDown(goal: Goal): Promise<void> {
    this.host.scheduler.run(() => this.want(goal));
    return this.host.waits.until((waiting) => this.hasStopped(waiting));
  }

  private check(given: Configuration, name: unknown = this.name): void {
    try {
      if (name !== this.name) throw new Error('instance.name cannot change');
      const config = withName(given, this.name);
      rankingOf(config);
      this.changes = this.handlers.map((handler) => handler.configure?.(config));
      this.config = config;
    } catch (cause) {
      throw new Error(`Instance "${this.name}" of ${this.factory}: ${messageOf(cause)}`, { cause });
    }
  }

  private applyChanges(): boolean {
    const { changes } = this;
    this.changes = undefined;
    if (changes) this.tell((_, index) => changes[index]?.());
    return !!changes;
  }

  private refuseIfDisposed(): void {
    if (this.goal === 'disposed') throw new Error(`Instance "${this.name}" is disposed`);
  }
}

/** A factory that throws gives a handler that fails each start, so that it stops this instance alone. */
function attach(factory: HandlerFactory, instance: Instance): Handler | undefined {
  try {
    return factory(instance);
  } catch (error) {
    return { name: factory.name, started: () => instance.fail(error) };
  }
}
