/** Finds and compiles TypeScript files for Node's two module systems. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { failure, reportProblems } from '../bundler/failure.js';
import type { SourceModule } from '../bundler/source-module.js';
import type { Workspace } from '../bundler/workspace.js';
import { loadWorkspaces } from './location.cjs';

export type Format = 'module' | 'commonjs';

const workspaces: Partial<Record<Format, Workspace>> = {};

/** By Node's rule, so that a file is what it would be once built. */
export function formatOf(path: string): Format {
  if (/\.[cm]ts$/.test(path)) return path.endsWith('.mts') ? 'module' : 'commonjs';
  for (let directory = dirname(path); ; directory = dirname(directory)) {
    const manifest = join(directory, 'package.json');
    if (existsSync(manifest)) {
      const text = readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '');
      return (JSON.parse(text) as { type?: string }).type === 'module' ? 'module' : 'commonjs';
    }
    if (directory === dirname(directory)) return 'commonjs';
  }
}

function workspaceOf(path: string): Workspace {
  const format = formatOf(path);
  const tsconfig = process.env.IPOJO_TSCONFIG;
  const root = tsconfig ? process.cwd() : dirname(path);
  return (workspaces[format] ??= new (loadWorkspaces().Workspace)(root, { tsconfig }, format));
}

export function moduleOf(path: string): SourceModule {
  const workspace = workspaceOf(path);
  // The process may have run for long, and the file be new or edited.
  const module = workspace.moduleWithText(path, readFileSync(path, 'utf8'));
  if (module) return module;
  throw failure(`${path} is TypeScript inside node_modules. Import the package's JavaScript.`);
}

/** The TypeScript file that an import means, if it means one. */
export function findSource(specifier: string, importer: string): string | undefined {
  return workspaceOf(importer).projectOf(importer).resolve(specifier, importer);
}

/** JavaScript with an inline source map. */
export function compile(path: string): string {
  const module = moduleOf(path);
  reportProblems(module.problems, console.warn);
  const { code, map } = module.toJavaScript();
  const json = JSON.stringify({ ...map, sources: [pathToFileURL(path).href] });
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString('base64')}`;
}
