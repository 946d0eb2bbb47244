/**
 * Keeps the bytecode that V8 makes for the bundled compiler, from one build to the next. Node has
 * such a cache too, but only from version 22 on.
 */
import { isAscii } from 'node:buffer';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 4;

/** Loads the compiler for a later `require` to find. Call the result after a build, to save. */
export function preloadCompiler(): () => void {
  const entry = require.resolve('ts-morph');
  const compiler = Module.createRequire(entry).resolve('@ts-morph/common/dist/typescript.js');
  const { size, mtimeMs } = statSync(compiler);
  // In node_modules, where whoever can write could as well change the compiler.
  const name = `compiler-${process.versions.v8}-${process.arch}-${size}-${mtimeMs}`;
  const path = join(entry, '../../../.cache/ipojo', name);

  const source = Module.wrap(readText(compiler));
  const script = new Script(source, { filename: compiler, cachedData: read(path) });
  const loaded = Object.assign(new Module(compiler), { filename: compiler, loaded: true });
  const run = script.runInThisContext() as (...scope: unknown[]) => void;
  run(loaded.exports, Module.createRequire(compiler), loaded, compiler, dirname(compiler));
  require.cache[compiler] = loaded;
  return () => {
    if (script.cachedDataRejected !== false) write(path, script.createCachedData());
  };
}

/** Decoding megabytes as UTF-8 takes several times as long as finding that there is no need. */
function readText(path: string): string {
  const bytes = readFileSync(path);
  return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
}

function read(path: string): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const bytecode = file.subarray(0, -CHECKSUM_BYTES);
    // V8 would run damaged bytecode.
    return crc32(bytecode) === file.readUInt32LE(bytecode.length) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function write(path: string, bytecode: Buffer): void {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(bytecode));
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, Buffer.concat([bytecode, checksum]));
    renameSync(`${path}.${process.pid}`, path);
  } catch {
    // A folder that cannot be written only costs time.
  }
}
