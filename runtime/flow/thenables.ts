/** Thenables that are not promises of the engine. Calling `then` may start them, so only others do. */
import { isThenable } from './is-thenable.js';
import { tap, tappable, type Method } from './taps.js';

/** Takes the value, if there is one. */
export type Settled = (value?: unknown) => void;

/** Watches any promise that is derived from one. */
type Follow = (promise: PromiseLike<unknown>, settled: Settled) => unknown;

interface Watch {
  /** Those who wait for the next call of `then`. */
  waiting: Settled[];
  again: (() => Settled) | undefined;
}

const watches = new WeakMap<object, Watch>();
/** What nobody has awaited yet in this task. */
const unawaited = new Set<Watch>();
let isTimerSet = false;

/**
 * Calls `settled` once the thenable has been awaited and has settled, or else after the current task.
 * If it is awaited later than that, `again` says whom to tell.
 */
export function whenAwaited<T extends object>(
  given: T,
  settled: Settled,
  again: (() => Settled) | undefined,
  follow: Follow,
): T {
  const thenable = tappable(given);
  const watch = watches.get(thenable) ?? startWatching(thenable, follow);
  watch.waiting.push(settled);
  watch.again = again ?? watch.again;
  unawaited.add(watch);
  if (!isTimerSet) setTimeout(endTask);
  isTimerSet = true;
  return thenable;
}

/** What to `await` in place of a thenable. It costs far less than taps on the thenable itself. */
export function forAwait(thenable: PromiseLike<unknown>, settled: Settled): object {
  let isPending = true;
  const finish: Settled = (value) => {
    if (isPending) settled(value);
    isPending = false;
  };
  return {
    then(resolve: Settled, reject: Settled): void {
      const fail = (reason: unknown) => (finish(), reject(reason));
      try {
        void thenable.then((value) => (finish(value), resolve(value)), fail);
      } catch (error) {
        fail(error);
      }
    },
  };
}

function startWatching(thenable: object, follow: Follow): Watch {
  const watch: Watch = { waiting: [], again: undefined };
  watches.set(thenable, watch);
  let starts = 0;
  const start = (): Settled => {
    starts++;
    const waiting = unawaited.delete(watch) ? watch.waiting.splice(0) : [watch.again?.()];
    return (value) => waiting.splice(0).forEach((settled) => settled?.(value));
  };
  // Some libraries do not go through `then` for these two.
  tap(thenable, 'catch', (handle, args) => {
    const before = starts;
    const result = handle(...args);
    return starts === before && isThenable(result) ? follow(result, start()) : result;
  });
  tap(thenable, 'finally', (always, [action]) => {
    const finish = start();
    return always(() => (finish(), (action as Method | undefined)?.()));
  });
  tap(thenable, 'then', (then, [onValue, onError, ...rest]) => {
    const finish = start();
    const fulfil = (value: unknown) => {
      finish(value);
      return typeof onValue === 'function' ? (onValue as Method)(value) : value;
    };
    const reject = (reason: unknown) => {
      finish();
      if (typeof onError !== 'function') throw reason;
      return (onError as Method)(reason);
    };
    try {
      return then(fulfil, reject, ...rest);
    } catch (error) {
      finish();
      throw error;
    }
  });
  return watch;
}

function endTask(): void {
  const waiting = [...unawaited].flatMap((watch) => watch.waiting.splice(0));
  unawaited.clear();
  isTimerSet = false;
  for (const settled of waiting) settled();
}
