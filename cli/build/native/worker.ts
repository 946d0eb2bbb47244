/** Drives the native compiler from a thread of its own, while analysis keeps the main one busy. */
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import type { Output } from '../result.js';
import type { NativeDiagnostic, NativeEmit, NativeModule, Snapshot } from './api.js';

export interface Emitted {
  diagnostics: NativeDiagnostic[];
  outputs: Output[];
}

export interface Checked extends Emitted {
  config: NativeDiagnostic[];
  syntax: NativeDiagnostic[];
  general: NativeDiagnostic[];
}

export type Commands = typeof commands;

const { packageJson, tsconfig } = workerData as { packageJson: string; tsconfig: string };
const entry = createRequire(realpathSync(packageJson)).resolve('typescript/sync');
const { API, EmitOnly } = (await import(pathToFileURL(entry).href)) as NativeModule;
const api = new API({ cwd: dirname(tsconfig) });
let original: Snapshot | undefined;

const commands = {
  /** Reads the user's own text afresh, checks `files` or all, and emits their declarations. */
  check(files?: string[]): Checked {
    const previous = original;
    original = api.createSnapshot({ openProjects: [tsconfig] });
    // Only now, so that the files which did not change stay parsed.
    previous?.dispose();
    const { program } = original.getConfiguredProject(tsconfig);
    const setUp = {
      config: program.getConfigFileParsingDiagnostics(),
      syntax: program.getSyntacticDiagnostics(),
      general: [...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()],
    };
    const checked: Checked = { ...setUp, diagnostics: [], outputs: [] };
    if (Object.values(setUp).some((errors) => errors.length)) return checked;

    const known = new Set(files && program.getSourceFileNames());
    const targets = files?.filter((name) => known.has(name));
    const errors = program.getSemanticDiagnostics(targets);
    const { declaration, composite, noEmit } = program.getCompilerOptions();
    if (!declaration && !composite) return { ...checked, diagnostics: errors };
    if (noEmit || errors.length)
      return { ...checked, diagnostics: errors.concat(program.getDeclarationDiagnostics(targets)) };
    const emit = targets
      ? program.getDeclarationEmit(targets.filter((name) => !name.endsWith('.json')))
      : program.emitToString(EmitOnly.OnlyDts);
    return { ...checked, ...emitted(emit) };
  },

  /** Emits the JavaScript of `files`, with `woven` laid over what `check` has read. */
  emit(files: string[], woven: Record<string, string>): Emitted {
    const fileSystem = { kind: 'layer', files: woven } as const;
    // Without `ensurePrograms`, the compiler would emit the old text.
    const overlaid = original!.update({ fileSystem, ensurePrograms: true });
    try {
      return emitted(overlaid.getConfiguredProject(tsconfig).program.getJavaScriptEmit(files));
    } finally {
      overlaid.dispose();
    }
  },

  close: (): void => api.close(),
};

function emitted({ diagnostics, outputFiles }: NativeEmit): Emitted {
  const outputs = [...outputFiles].flatMap(([path, { text, sourceFileName: source }]) =>
    source ? { path, text, source } : [],
  );
  return { diagnostics, outputs };
}

parentPort!.on('message', ([name, ...args]: [keyof Commands, string[], Record<string, string>]) => {
  try {
    parentPort!.postMessage({ value: commands[name](...args) });
  } catch (error) {
    parentPort!.postMessage({ error });
  }
});
