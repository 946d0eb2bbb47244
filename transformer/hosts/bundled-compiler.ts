/** The TypeScript that ipojo brings along, so that it works whichever version a project has. */
import type TS from 'typescript';
import type { TypeScript } from '../model.js';
import { quickCopyOf } from './quick-copy.js';
import { bundled, libraryFolder, libraryTexts } from './ts-morph.cjs';

export const ts = quickCopyOf(bundled as TypeScript);

export const isLibraryFile = (path: string): boolean => path.startsWith(`${libraryFolder}/lib.`);

/** A host like that of `tsc`, for the bundled compiler or for an installed one. */
export function createCompilerHost(options: TS.CompilerOptions, compiler = ts): TS.CompilerHost {
  const host = compiler.createCompilerHost(options);
  // JSDoc in TypeScript files has no bearing on types, and is slow to parse.
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  if (compiler !== ts) return host;
  host.getDefaultLibLocation = () => libraryFolder;
  host.getDefaultLibFileName = (each) => `${libraryFolder}/${ts.getDefaultLibFileName(each)}`;
  host.fileExists = (path) => libraryTexts.has(path) || ts.sys.fileExists(path);
  host.readFile = (path) => libraryTexts.get(path) ?? ts.sys.readFile(path);
  return host;
}
