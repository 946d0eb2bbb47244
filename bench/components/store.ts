import { Component, Invalidate, Provides, Requires, Validate } from 'ipojo';

export const stores = { opened: 0, closed: 0 };

export interface Store {
  read(): number;
}

@Component({ immediate: true })
@Provides
export class NumberedStore implements Store {
  private number = 0;

  @Validate open(): void {
    this.number = ++stores.opened;
  }

  @Invalidate close(): void {
    this.number = NaN;
    stores.closed++;
  }

  read(): number {
    return this.number;
  }
}

@Component
export class Handler {
  @Requires private store!: Store;

  /** Tells whether one open store served the whole call. */
  async handle(pause: Promise<void>): Promise<boolean> {
    const first = this.store.read();
    await pause;
    return this.store.read() === first;
  }
}
