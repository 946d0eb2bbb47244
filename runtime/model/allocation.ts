/**
 * Plain objects and arrays for code that runs at every change. V8 gives a spread copy that gains
 * keys a hidden class of its own. And once an application's start-up has kept all that a literal
 * made, V8 allocates that literal as long-lived, which doubles the time of a later swap.
 */

/** Never changed. It is not frozen, since V8 is slow to iterate over a frozen array. */
export const NONE: never[] = [];

export function copyOf(record: object): Record<string, unknown> {
  // Assigning this one key would set the copy's prototype.
  return Object.hasOwn(record, '__proto__') ? { ...record } : Object.assign({}, record as never);
}

export const arrayOf = <T>(...items: T[]): T[] => items;

/** For a short list that is kept: `push` and a spread would both leave room for 16 more items. */
export function appended<T>(list: readonly T[], item: T): T[] {
  if (list.length > 1) return list.concat([item]);
  return list.length ? arrayOf(list[0]!, item) : arrayOf(item);
}
