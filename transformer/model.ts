/** What analysis hands to weaving and to the hosts. */
import type ts from 'typescript';
import type { Manifest } from '../runtime/manifest.js';
import type { Problem } from './diagnostics.js';

/** The compiler API of whichever host runs the transformer. */
export type TypeScript = typeof ts;

export interface ProjectModel {
  manifest: Manifest;
  /** The absolute path at which the manifest belongs. */
  manifestPath: string;
  problems: Problem[];
  /** By `SourceFile.fileName`, for each file that the program emits. */
  files: Map<string, FileModel>;
  /** The XML descriptor's path, whether or not it exists, for hosts that watch. */
  metadataPath: string;
}

export interface FileModel {
  sourceFile: ts.SourceFile;
  /** The files that it imports. A change in them, or in their imports, can change its weaving. */
  imports: string[];
}
