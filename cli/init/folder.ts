/** A project's files, with the changes that are planned for them. Nothing is written before `save`. */
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

interface Change {
  text: string;
  isNew: boolean;
  reasons: string[];
}

export class Folder {
  readonly path: string;
  readonly changes = new Map<string, Change>();
  /** What the user has to do, because it cannot be done for them safely. */
  readonly advice: string[] = [];

  constructor(path: string) {
    this.path = resolve(path);
    if (statSync(this.path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new Error(`${this.path} is a file. Name the project's folder.`);
    }
  }

  has(name: string): boolean {
    return this.changes.has(name) || existsSync(join(this.path, name));
  }

  /** A byte order mark stays in the text. */
  read(name: string): string {
    return this.changes.get(name)?.text ?? decode(readFileSync(join(this.path, name)));
  }

  /** Does nothing if the file exists. */
  create(name: string, text: string): void {
    if (!this.has(name)) this.changes.set(name, { text, isNew: true, reasons: [] });
  }

  update(name: string, text: string, reason: string): void {
    const { isNew = false, reasons = [] } = this.changes.get(name) ?? {};
    this.changes.set(name, { text, isNew, reasons: [...reasons, reason] });
  }

  save(): void {
    for (const [name, { text, isNew }] of this.changes) {
      const path = join(this.path, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, isNew ? text : encodeLike(readFileSync(path), text));
    }
  }
}

const isBigEndian = (bytes: Buffer) => bytes[0] === 0xfe && bytes[1] === 0xff;

function encodingOf(bytes: Buffer): BufferEncoding {
  if (isBigEndian(bytes) || (bytes[0] === 0xff && bytes[1] === 0xfe)) return 'utf16le';
  // Latin-1 carries the bytes of any legacy encoding through unchanged.
  return Buffer.from(bytes.toString()).equals(bytes) ? 'utf8' : 'latin1';
}

function decode(bytes: Buffer): string {
  return (isBigEndian(bytes) ? Buffer.from(bytes).swap16() : bytes).toString(encodingOf(bytes));
}

function encodeLike(original: Buffer, text: string): Buffer {
  const bytes = Buffer.from(text, encodingOf(original));
  return isBigEndian(original) ? bytes.swap16() : bytes;
}
