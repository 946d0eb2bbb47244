import { relative } from 'node:path';

/** A relative path that is the same on every platform. */
export const portablePath = (from: string, to: string): string =>
  relative(from, to).replaceAll('\\', '/');
