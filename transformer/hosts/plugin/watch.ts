/** Under `--watch`, the changes after which the compiler finds nothing to emit, and calls no plugin. */
import type TS from 'typescript';
import type { ProjectModel, TypeScript } from '../../model.js';

/** Longer than the compiler's own delay, so that a build of its own comes first. */
const DELAY_MS = 1000;
/** For a file that does not exist yet. */
const POLLING_MS = 500;

/** By tsconfig, what ends the watching that its last build began. */
const stops = new Map<string, () => void>();

export function watchUnseenChanges(
  ts: TypeScript,
  tsconfig: string,
  options: TS.CompilerOptions,
  model: ProjectModel,
): void {
  stops.get(tsconfig)?.();
  let timer: NodeJS.Timeout | undefined;
  const schedule = () => {
    clearTimeout(timer);
    timer = setTimeout(() => rebuild(ts, tsconfig, options), DELAY_MS).unref();
  };
  const onSourceEvent: TS.FileWatcherCallback = (_, event) => {
    if (event === ts.FileWatcherEventKind.Deleted) schedule();
  };
  const watchers = [
    ...[tsconfig, model.metadataPath].map((path) => ts.sys.watchFile?.(path, schedule, POLLING_MS)),
    ...[...model.files.keys()].map((path) => ts.sys.watchFile?.(path, onSourceEvent, POLLING_MS)),
  ];
  stops.set(tsconfig, () => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher?.close();
  });
}

/** The host has patched `createProgram`, so this emit goes through the plugin again. */
function rebuild(ts: TypeScript, tsconfig: string, options: TS.CompilerOptions): void {
  const config = ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic() {}, // The compiler's own watcher reports it.
  });
  if (!config) return;
  const host = ts.createCompilerHost(options);
  const { fileNames: rootNames, projectReferences } = config;
  const program = ts.createProgram({ rootNames, options, projectReferences, host });
  const { diagnostics } = program.emit(undefined, (path, text, hasBom) => {
    // The build info is for the compiler's own builds to write.
    const isBuildInfo = path === ts.getTsBuildInfoEmitOutputFilePath(options);
    if (!isBuildInfo && ts.sys.readFile(path) !== text) host.writeFile(path, text, hasBom);
  });
  ts.sys.write(ts.formatDiagnostics(diagnostics, host));
}
