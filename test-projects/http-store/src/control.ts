import { spec, type Container } from 'ipojo';
import type { Handler } from './handler.js';
import type { Store } from './store.js';

/** The same handler, but it asks the registry afresh after each `await`. */
export function unpinnedHandler(container: Container): Handler {
  const store = () => container.get(spec<Store>())!;
  return {
    async answer() {
      const before = store().name();
      const first = await store().read();
      const between = store().name();
      const second = await store().read();
      return { stores: [before, between, store().name()], records: [first, second] };
    },
  };
}
