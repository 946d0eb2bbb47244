import { dirname, join, resolve } from 'node:path';
import type TS from 'typescript';
import { ts } from '../bundled-compiler.js';

interface PluginEntry extends TS.PluginImport {
  transform?: unknown;
  metadata?: unknown;
}

export function findTsconfig(given: string | undefined): string {
  const isDirectory = given && ts.sys.directoryExists(given);
  const path = given
    ? isDirectory
      ? join(given, 'tsconfig.json')
      : given
    : ts.findConfigFile(process.cwd(), (each) => ts.sys.fileExists(each));
  if (path && ts.sys.fileExists(path)) return resolve(path);
  const where = path
    ? `${resolve(path)} does not exist`
    : `There is no tsconfig.json in ${process.cwd()} or above it`;
  throw new Error(`${where}. Name the project's tsconfig, or run "ipojoc init" to make one.`);
}

export function readTsconfig(
  path: string,
  overrides?: TS.CompilerOptions,
  compiler = ts,
): TS.ParsedCommandLine {
  try {
    return compiler.getParsedCommandLineOfConfigFile(path, overrides, {
      ...compiler.sys,
      onUnRecoverableConfigFileDiagnostic({ messageText }) {
        throw new Error(compiler.flattenDiagnosticMessageText(messageText, '\n'));
      },
    })!;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new Error(`${path} is nested too deeply for the compiler. Flatten it.`, { cause });
  }
}

/** The files that a tsconfig extends, directly or not, whether they exist or not. */
export const basesOf = ({ options }: TS.ParsedCommandLine): string[] =>
  (options.configFile as TS.TsConfigSourceFile | undefined)?.extendedSourceFiles ?? [];

/** Takes ipojo's entry out of `plugins`, where a patched compiler would run it a second time. */
export function takePluginEntry(options: TS.CompilerOptions): { metadata?: string } {
  const entries = (options.plugins ?? []) as PluginEntry[];
  const own = entries.find((entry) => entry?.transform === 'ipojo/transformer');
  if (own) options.plugins = entries.filter((entry) => entry !== own);
  if (typeof own?.metadata !== 'string') return {};
  return { metadata: resolve(dirname(options.configFilePath as string), own.metadata) };
}
