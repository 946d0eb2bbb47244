/** What a build does around loading the bundled compiler, which takes a good part of its time. */
import module from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { kindOfPath } from '../../runtime/node/text-file.js';
import { favourMainThread, isCrowded, withBriefInlining } from './engine.js';
import { findNative } from './installed.js';
import type { CommandOptions } from './main.js';
import { NativeSession } from './native/session.js';
import { readStep } from './references.js';

export async function launchBuild(options: CommandOptions): Promise<void> {
  const isTuned = !options.watch && isCrowded();
  // First, so that the native compiler and its thread keep their priority.
  if (isTuned) favourMainThread();
  const session = startNativeCheck(options);
  try {
    const saveBytecode = await useBytecodeCache();
    const { runBuild } = await import('./main.js');
    const build = () => runBuild({ ...options, session });
    await (isTuned ? withBriefInlining(build) : build());
    if (!process.exitCode) saveBytecode?.();
  } finally {
    await session?.close();
  }
}

/** Lets TypeScript 7 work meanwhile, where it is plain which project is built first. */
function startNativeCheck({ project = '.', build, watch, native }: CommandOptions) {
  if (build || watch || native === false) return undefined;
  const tsconfig = resolve(
    kindOfPath(project) === 'file' ? project : join(project, 'tsconfig.json'),
  );
  if (kindOfPath(tsconfig) !== 'file' || readStep(tsconfig).isSolution) return undefined;
  const installation = findNative(dirname(tsconfig));
  return installation && new NativeSession(installation, tsconfig);
}

/** Returns what saves the compiler's bytecode, unless Node does that itself. */
async function useBytecodeCache(): Promise<(() => void) | undefined> {
  const modern = module as { enableCompileCache?: () => unknown };
  if (modern.enableCompileCache) return void modern.enableCompileCache();
  return (await import('./code-cache.cjs')).preloadCompiler();
}
