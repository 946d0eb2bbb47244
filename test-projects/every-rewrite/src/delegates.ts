import type { Store } from './services.js';

export class Auditor {
  constructor(private readonly store: Store) {}

  async audit(pause: () => Promise<void>): Promise<number> {
    await pause();
    return this.store.version();
  }
}

export async function loadLater(store: Store, pause: () => Promise<void>): Promise<number> {
  await pause();
  return store.load();
}
