import type { absence } from './absence.js';
import type { DependencyCallbacks } from './callbacks.js';
import type { collections } from './collections.js';
import type { formatOneProxy } from './format-1.js';
import type { selectionOf } from './selection.js';
import type { Waiting } from './waiting.js';

/** What only some dependencies need. A woven class names its own, so a bundler drops the rest. */
export interface Parts {
  absence?: typeof absence;
  callbacks?: typeof DependencyCallbacks;
  collections?: typeof collections;
  selection?: typeof selectionOf;
  waiting?: typeof Waiting;
  formatOneProxy?: typeof formatOneProxy;
}
