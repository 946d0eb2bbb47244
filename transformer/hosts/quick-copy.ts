import type { TypeScript } from '../model.js';

/** V8 keeps an object with over 1,020 members as a hash table, and inlines no call through it. */
const MEMBERS_PER_LAYER = 1000;

/**
 * The compiler, for walks of a tree. The original has a getter for each of its thousands of
 * members. The copy holds their values, spread over a chain of prototypes.
 */
export function quickCopyOf(compiler: TypeScript, overrides?: Partial<TypeScript>): TypeScript {
  let copy: Record<string, unknown> = {};
  let count = 0;
  for (const name in compiler) {
    copy[name] = compiler[name as keyof TypeScript];
    if (++count % MEMBERS_PER_LAYER === 0) copy = Object.create(copy) as typeof copy;
  }
  return Object.assign(Object.create(copy) as TypeScript, overrides);
}
