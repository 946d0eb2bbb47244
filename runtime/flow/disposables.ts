/** Libraries make many objects disposable that are ended in another way, or never. */
import { afterEvents, type Members } from './taps.js';
import { usages } from './usage.js';

export const isDisposable = (value: Members): boolean =>
  !!(value[Symbol.dispose] ?? value[Symbol.asyncDispose]);

/** Nothing tells when a timer of Node is cleared. */
export const isTimer = (value: Members): boolean => typeof value.hasRef === 'function';

const views = new WeakSet<object>();

/**
 * Whether a value is of the disposable class of the service that has returned it, as the result of
 * Kysely's `withSchema` is. Nobody disposes of that, since it would close the service.
 */
export function isViewOfService(value: object, root: unknown): boolean {
  if (!usages.has(root) && !views.has(root as object)) return false;
  const prototype = Object.getPrototypeOf(root) as Members | null;
  const isView =
    !!prototype && isDisposable(prototype) && Object.prototype.isPrototypeOf.call(prototype, value);
  if (isView) views.add(value);
  return isView;
}

/** For what ends by itself. A child process still has output to read when it exits. */
export function watchExit(emitter: Members, end: () => void): void {
  const last = emitter.stdio ? 'close' : 'exit';
  afterEvents(emitter, (event) => {
    if (event === last) end();
  });
}
