/** package.json or a tsconfig, with its comments and layout kept. */
import { join } from 'node:path';
import jsonc, { type Node, type ParseError } from 'jsonc-parser';
import type { Folder } from './folder.js';
import { append, type List } from './layout.js';

const MOST_DEPTH = 100;

export class JsonFile {
  constructor(
    private readonly folder: Folder,
    readonly name: string,
  ) {
    this.parse();
  }

  get(...path: string[]): unknown {
    const node = jsonc.findNodeAtLocation(this.parse(), path);
    return node && jsonc.getNodeValue(node);
  }

  /** Adds a value that is missing, with the objects on the way to it. One that exists is kept. */
  add(path: string[], value: unknown): void {
    let parent = this.parse();
    for (const [index, key] of path.entries()) {
      if (parent.type !== 'object') throw this.fault(parent.offset, 'Expected an object');
      const child = jsonc.findNodeAtLocation(parent, [key]);
      if (!child) {
        const nested = path
          .slice(index + 1)
          .reduceRight((inner, name) => ({ [name]: inner }), value);
        return this.addMember(parent, `${inline(key)}: ${inline(nested)}`, path);
      }
      parent = child;
    }
  }

  /** Adds to the array at `path`, which exists. */
  push(path: string[], value: unknown): void {
    const array = jsonc.findNodeAtLocation(this.parse(), path)!;
    if (array.type !== 'array') throw this.fault(array.offset, 'Expected an array');
    this.addMember(array, inline(value), path);
  }

  private addMember(parent: Node, member: string, path: string[]): void {
    const text = this.folder.read(this.name);
    this.folder.update(this.name, append(text, listOf(text, parent), member), path.join('.'));
  }

  private parse(): Node {
    const text = this.folder.read(this.name).replace(/^\uFEFF/, ' ');
    const errors: ParseError[] = [];
    this.checkDepth(text);
    const root = jsonc.parseTree(text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (error) {
      const words = jsonc.printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
      throw this.fault(error.offset, `Not valid JSON (${words.toLowerCase()})`);
    }
    if (root?.type !== 'object') throw this.fault(0, 'Expected an object');
    return root;
  }

  private checkDepth(text: string): void {
    let depth = 0;
    const open = (offset: number) => {
      if (++depth > MOST_DEPTH) throw this.fault(offset, `Nested deeper than ${MOST_DEPTH} levels`);
    };
    const close = () => void depth--;
    jsonc.visit(text, {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
    });
  }

  private fault(offset: number, message: string): Error {
    const lines = this.folder
      .read(this.name)
      .slice(0, offset)
      .replace(/^\uFEFF/, '')
      .split('\n');
    const place = `${join(this.folder.path, this.name)}:${lines.length}:${lines.at(-1)!.length + 1}`;
    return new Error(`${place}: ${message}. Mend it, and run "ipojoc init" again.`);
  }
}

function listOf(text: string, { offset, length, children = [] }: Node): List {
  const members = children.map((each) => ({ start: each.offset, end: each.offset + each.length }));
  const close = offset + length - 1;
  const tail = jsonc.stripComments(text.slice(members.at(-1)?.end ?? close, close));
  return { open: offset, close, members, hasTrailingComma: tail.includes(',') };
}

/** JSON on one line, spaced as people write it. */
const inline = (value: unknown): string =>
  JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, '')
    .replace(/\n */g, ' ');
