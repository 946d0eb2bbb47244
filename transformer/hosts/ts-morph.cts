/**
 * The compiler and its `lib.*.d.ts` files are in a package of ts-morph's. The rest of ts-morph is a
 * megabyte of code that nothing here needs, so it is never loaded.
 */
import { createRequire } from 'node:module';

interface Common {
  ts: unknown;
  libFolderInMemoryPath: string;
  getLibFiles(): { fileName: string; text: string }[];
}

const common = createRequire(require.resolve('ts-morph'))('@ts-morph/common') as Common;

export const bundled = common.ts;
export const libraryFolder = common.libFolderInMemoryPath;
export const libraryTexts: ReadonlyMap<string, string> = new Map(
  common.getLibFiles().map(({ fileName, text }) => [`${libraryFolder}/${fileName}`, text]),
);
