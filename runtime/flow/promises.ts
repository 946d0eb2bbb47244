/**
 * Learning when a promise settles. That takes a subscription, which marks the promise as handled,
 * so the care here is all for one thing: a rejection that nobody else handles must still be raised.
 */
import { AWAITED, DROPPED, SUBSCRIBED } from '../model/call-kinds.js';
import { singleton } from './singleton.js';
import { sideTable } from './side-table.js';
import { tap } from './taps.js';
import { forAwait, whenAwaited, type Settled } from './thenables.js';

const ignore = () => {};

/** Past any `then` that is not the engine's. */
function subscribe(promise: object, onValue: Settled, onError: Settled): void {
  void Promise.prototype.then.call(promise, onValue, onError);
}

/**
 * Takes the place of a promise whose fate is unknown. It settles alike, and the engine reports it
 * if nobody handles it. Subscribers go straight to the source, so they keep their turn.
 */
class Relay extends Promise<unknown> {
  readonly #source: Promise<unknown>;
  #isHandedOver = false;
  #isRejected = false;

  constructor(source: Promise<unknown>, settled: Settled) {
    let resolve!: Settled, reject!: Settled;
    super((onValue, onError) => ((resolve = onValue), (reject = onError)));
    this.#source = source;
    relayCount.open++;
    subscribe(
      source,
      (value) => {
        relayCount.open--;
        settled(value);
        resolve(value);
      },
      (reason) => {
        settled();
        this.#isRejected = true;
        if (this.#isHandedOver) this.#silence();
        reject(reason);
      },
    );
  }

  static {
    this.prototype.constructor = Promise;
  }

  get source(): Promise<unknown> {
    return this.#source;
  }

  /** For a subscriber, who takes over the rejection. */
  handOver(): Promise<unknown> {
    if (this.#isRejected && !this.#isHandedOver) this.#silence();
    this.#isHandedOver = true;
    return this.#source;
  }

  override then<A, B>(
    onValue?: ((value: unknown) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.handOver().then(onValue, onError);
  }

  #silence(): void {
    relayCount.open--;
    subscribe(this, ignore, ignore);
  }
}

/** One relay for each promise, which a service may return many times. A relay's own is itself. */
const relays = singleton('relays', sideTable<Relay>());

/** While no relay is pending or waiting to report a rejection, an `await` need not look for one. */
const relayCount = singleton('relayCount', { open: 0 });

/** What to `await` in place of a value: `await` does not call a relay's `then`. */
export function withoutRelay<T>(value: T): T {
  const relay = relayCount.open > 0 && relays.get(value);
  return relay ? (relay.handOver() as T) : value;
}

/**
 * Calls `settled` when a promise or another thenable has settled, and returns what the caller is to
 * go on with. `fate` says what the caller does with it. `again` is as for `whenAwaited`.
 */
export function whenSettled<T extends PromiseLike<unknown>>(
  promise: T,
  settled: Settled,
  fate = 0,
  again?: () => Settled,
): T {
  if (fate & AWAITED && !(promise instanceof Promise)) return forAwait(promise, settled) as T;
  const known = relays.get(promise);
  if (fate & SUBSCRIBED) void known?.handOver();
  if (!known && !isNative(promise)) return whenAwaited(promise, settled, again, whenSettled);
  const needsRelay = !(fate & SUBSCRIBED) && known !== (promise as object);
  const isReplaced = needsRelay && isPlain(promise);
  if (isReplaced && !known) return relayFor(promise, settled) as PromiseLike<unknown> as T;
  subscribe(known?.source ?? promise, settled, () => settled());
  if (isReplaced) return known as PromiseLike<unknown> as T;

  // It has members of its own, so the caller needs the promise itself. An unseen relay can report
  // its rejection where subscribers show: with a subclass, even `await` calls `then`.
  if (needsRelay && !known && (fate & DROPPED || isOfSubclass(promise))) {
    const unseen = relayFor(promise, ignore);
    const isTapped = tap(promise, 'then', (then, args) => (void unseen.handOver(), then(...args)));
    if (!isTapped) void unseen.handOver();
  }
  return promise;
}

function relayFor(promise: PromiseLike<unknown>, settled: Settled): Relay {
  const relay = new Relay(promise as Promise<unknown>, settled);
  relays.set(promise, relay);
  relays.set(relay, relay);
  return relay;
}

/** Whether `then` is the engine's, of any realm. Any other may start work, as a query builder's does. */
function isNative(promise: PromiseLike<unknown>): boolean {
  const { then } = promise as { then: unknown };
  return (
    then === Promise.prototype.then ||
    /^function then\(\) \{\s+\[native code\]/.test(Function.prototype.toString.call(then))
  );
}

const isOfSubclass = (promise: object): boolean =>
  !Object.hasOwn(Object.getPrototypeOf(promise) as object, 'then');

const isPlain = (promise: object): boolean =>
  !isOfSubclass(promise) &&
  Object.getOwnPropertyNames(promise).every((key) => key === 'constructor');
