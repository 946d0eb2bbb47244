/** Results that go on using their service until they end: streams, async iterables and disposables. */
import { SUBSCRIBED } from '../model/call-kinds.js';
import { isDisposable, isTimer, isViewOfService, watchExit } from './disposables.js';
import { isThenable } from './is-thenable.js';
import { whenSettled } from './promises.js';
import {
  canWatchInPlace,
  hasEnded,
  isNodeStream,
  isViewOfStream,
  isWebStream,
  watchNodeStream,
  watchWebStream,
} from './streams.js';
import { isObject, tap, tappable, type Members } from './taps.js';
import type { Usage, Work } from './usage.js';

/** Libraries let a handle be closed by one of these too, without going through its disposer. */
const CLOSERS = ['close', 'destroy', 'dispose', 'release', 'unsubscribe', 'toArray'];
/** On an iterable, `end` may set a bound. */
const CLOSERS_OF_CONNECTIONS = ['end', 'endSession'];
const DEEPEST_PROPERTY = 2;

/** Several calls may return one handle, which is tapped only once and holds each service once. */
const works = new WeakMap<object, Work[]>();
const collected = new FinalizationRegistry<Work[]>(endAll);

function endAll(list: Work[]): void {
  for (const work of list.splice(0)) work.end();
}

/** The call that has returned a value. */
interface Opener {
  usage: Usage;
  name: string;
  root: unknown;
}

export interface Handles {
  /** Returns the value, or with `canReplace` a stand-in for one that cannot be watched in place. */
  follow(value: Members, opener: Opener, canReplace: boolean): unknown;
  followInside(value: Members, opener: Opener): void;
  canWatchInPlace(): boolean;
}

/** Woven code passes this along where the types call for it, so that other programs leave it out. */
export const handles: Handles = { follow, followInside, canWatchInPlace };

function follow(given: Members, { usage, name, root }: Opener, canReplace: boolean): unknown {
  const list = works.get(given) ?? [];
  if (list.some((work) => work.usage === usage)) return given;
  const end = endAll.bind(null, list);
  const handle = isWebStream(given)
    ? watchWebStream(given, end, canReplace)
    : isHandle(given) && willEnd(given, root) && watchHandle(given, end, canReplace);
  if (!handle) return given;
  if (!works.has(handle)) {
    works.set(handle, list);
    collected.register(handle, list);
  }
  list.push(usage.begin(name, null));
  return handle;
}

function willEnd(handle: Members, root: unknown): boolean {
  if (isNodeStream(handle)) return !hasEnded(handle) && !isViewOfStream(handle);
  return isAsyncIterable(handle) || !(isTimer(handle) || isViewOfService(handle, root));
}

/** Returns what is being watched, if anything is. */
function watchHandle(given: Members, end: () => void, canReplace: boolean): object | undefined {
  const handle = canReplace ? tappable(given) : given;
  const isWatched =
    works.has(handle) || (isNodeStream(handle) ? watchNodeStream : watch)(handle, end);
  return isWatched ? handle : undefined;
}

function followInside(value: Members, opener: Opener, depth = 1): void {
  // No getter is run, since it may make what it returns. That of a `Response` does not.
  const properties = Object.values(Object.getOwnPropertyDescriptors(value));
  const values = 'bodyUsed' in value ? [value.body] : properties.map((each): unknown => each.value);
  for (const each of values) {
    if (!isObject(each)) continue;
    if (isHandle(each) || isWebStream(each)) follow(each, opener, false);
    else if (depth < DEEPEST_PROPERTY && !ArrayBuffer.isView(each))
      followInside(each, opener, depth + 1);
  }
}

function isHandle(value: Members): boolean {
  // A synchronous iterator is disposable too, but nobody disposes of one.
  if (typeof value.next === 'function') return !(Symbol.iterator in value);
  return isNodeStream(value) || isAsyncIterable(value) || isDisposable(value);
}

const isAsyncIterable = (value: Members): boolean =>
  typeof value.next === 'function' || !!value[Symbol.asyncIterator];

/** Returns false if the handle can take no tap. */
function watch(handle: Members, end: () => void): boolean {
  const closers = [Symbol.dispose, Symbol.asyncDispose, ...CLOSERS];
  if (!isAsyncIterable(handle)) {
    closers.push(...CLOSERS_OF_CONNECTIONS);
    watchExit(handle, end);
  }
  const tapped = closers.map((key) =>
    tap(handle, key, (close, args) => after(() => close(...args), end, end)),
  );
  const iterates = tap(handle, Symbol.asyncIterator, (open, args) => {
    const iterator = open(...args) as Members;
    if (iterator === handle) return iterator;
    const watched = tappable(iterator);
    watchIterator(watched, end);
    return watched;
  });
  return watchIterator(handle, end) || iterates || tapped.includes(true);
}

const iterators = new WeakSet<object>();

function watchIterator(iterator: Members, end: () => void): boolean {
  if (typeof iterator.next !== 'function' || iterators.has(iterator)) return false;
  iterators.add(iterator);
  // A database cursor's `next` gives a row, or null at the end.
  const endIfDone = (step: unknown) => {
    if (step === null || (isObject(step) && step.done === true)) end();
  };
  tap(iterator, 'throw', (raise, args) => after(() => raise(...args), endIfDone, end));
  // Without a `return`, a loop would be left unnoticed.
  const leave = iterator.return ?? ((value: unknown) => Promise.resolve({ value, done: true }));
  tap(iterator, 'return', (close, args) => after(() => close(...args), end, end), leave);
  return tap(iterator, 'next', (next, args) =>
    after(() => next(...args), endIfDone, end, SUBSCRIBED),
  );
}

/** Makes a call, and reports its outcome once that has settled. */
function after(
  call: () => unknown,
  onValue: (value: unknown) => void,
  onError: () => void,
  fate = 0,
): unknown {
  let result: unknown;
  try {
    result = call();
  } catch (error) {
    onError();
    throw error;
  }
  if (!isThenable(result)) {
    onValue(result);
    return result;
  }
  return whenSettled(result, (value) => (value === undefined ? onError() : onValue(value)), fate);
}
