import { readFileSync, statSync } from 'node:fs';

const MEGABYTE = 2 ** 20;

/** Reads UTF-8 or UTF-16, with or without a byte order mark. The text must start in ASCII. */
export function readTextFile(path: string, mostMegabytes: number): string {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(`${path} is not a file.`);
  if (stats.size > mostMegabytes * MEGABYTE) {
    throw new Error(`${path} is larger than the limit of ${mostMegabytes} MB.`);
  }
  const bytes = readFileSync(path);
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const isLittleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if (isBigEndian) bytes.subarray(0, bytes.length - (bytes.length % 2)).swap16();
  return bytes.toString(isBigEndian || isLittleEndian ? 'utf16le' : 'utf8').replace(/^\uFEFF/, '');
}

/** Unlike `statSync`, it also takes a path that runs through a file, or is no path at all. */
export function kindOfPath(path: string): 'file' | 'directory' | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? 'directory' : 'file');
  } catch {
    return undefined;
  }
}
