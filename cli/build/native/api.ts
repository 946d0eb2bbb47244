/** The part of TypeScript 7's `typescript/sync` that a build uses. */

export interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  code: number;
  category: number;
  text: string;
  messageChain?: NativeDiagnostic[];
  relatedInformation?: NativeDiagnostic[];
}

export interface NativeEmit {
  diagnostics: NativeDiagnostic[];
  outputFiles: Map<string, { text: string; sourceFileName?: string }>;
}

export interface NativeProgram {
  getCompilerOptions(): { noEmit?: boolean; declaration?: boolean; composite?: boolean };
  getSourceFileNames(): string[];
  getConfigFileParsingDiagnostics(): NativeDiagnostic[];
  getSyntacticDiagnostics(): NativeDiagnostic[];
  getProgramDiagnostics(): NativeDiagnostic[];
  getGlobalDiagnostics(): NativeDiagnostic[];
  getSemanticDiagnostics(files?: string[]): NativeDiagnostic[];
  getDeclarationDiagnostics(files?: string[]): NativeDiagnostic[];
  emitToString(emitOnly: number): NativeEmit;
  getDeclarationEmit(files: string[]): NativeEmit;
  getJavaScriptEmit(files: string[]): NativeEmit;
}

export interface NativeConfig {
  fileNames: string[];
  options: object;
  projectReferences?: object[];
  errors: NativeDiagnostic[];
}

export interface ProgramRequest {
  rootFiles: string[];
  compilerOptions: object;
  options: { projectReferences?: object[]; configFileParsingDiagnostics: NativeDiagnostic[] };
}

interface SnapshotChanges {
  openProjects?: string[];
  createPrograms?: [ProgramRequest];
  fileSystem?: { kind: 'layer'; files: Record<string, string> };
}

export interface Snapshot {
  operation: { createdPrograms: [NativeProgram] };
  getConfiguredProject(tsconfig: string): { program: NativeProgram };
  update(changes: SnapshotChanges): Snapshot;
  dispose(): void;
}

export interface NativeModule {
  API: new (options: { cwd: string }) => {
    parseConfigFile(tsconfig: string): NativeConfig;
    createSnapshot(changes: SnapshotChanges): Snapshot;
    close(): void;
  };
  EmitOnly: { OnlyDts: number };
}
