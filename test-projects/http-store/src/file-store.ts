import { open, type FileHandle } from 'node:fs/promises';
import { Component, Instantiate, Invalidate, Provides, Validate } from 'ipojo';
import { ledger } from './ledger.js';
import type { Store } from './store.js';

/** Holds a file open, as a real store holds its connection. */
@Component
@Provides
@Instantiate({ name: 'store' })
export class FileStore implements Store {
  private file!: FileHandle;
  private number = 0;
  private isClosed = false;

  @Validate async open() {
    this.file = await open(new URL('../record.txt', import.meta.url));
    this.number = ++ledger.opened;
    this.isClosed = false;
  }

  @Invalidate async close() {
    this.isClosed = true;
    await this.file.close();
    ledger.closed++;
  }

  name() {
    return `store ${this.number}`;
  }

  async read() {
    if (this.isClosed) ledger.usedAfterClose++;
    const { buffer, bytesRead } = await this.file.read(Buffer.alloc(64), 0, 64, 0);
    const record = buffer.toString('utf8', 0, bytesRead).trim();
    return record;
  }
}
