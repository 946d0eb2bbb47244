// The compilers that run ipojo/transformer, each over the packed package.
import { join } from 'node:path';
import { execute } from './cli.js';
import { codeBlocks } from './docs.js';
import { packedDirectory, toolchain } from './packed.js';

export const setUpSnippet = (label) =>
  codeBlocks('docs/setup.md').find((block) => block.label === label).code;

export const PLUGIN_OPTIONS = JSON.parse(setUpSnippet('tsconfig.json')).compilerOptions;

function host(name, { tools, typescript, bin, options = {} }) {
  const compiler = () => join(toolchain(tools), typescript);
  const command = (args) => [join(toolchain(tools), '.bin', bin.trim().split(' ').at(-1)), ...args];
  const env = () => ({ TSP_COMPILER_TS_PATH: compiler() });
  return {
    name,
    options: { ...PLUGIN_OPTIONS, ...options },
    directory: () => packedDirectory({ typescript: compiler() }),
    command,
    env,
    run: (cwd, ...args) => execute(process.execPath, command(args), { cwd, env: env() }),
  };
}

export const TS_PATCH_6 = host('ts-patch on 6.0', {
  tools: 'compilers',
  typescript: 'typescript',
  bin: setUpSnippet('ts-patch'),
});
export const TS_PATCH_5 = host('ts-patch on 5.9', {
  tools: 'compilers',
  typescript: 'typescript-5.9',
  bin: setUpSnippet('ts-patch'),
});
export const TTYPESCRIPT = host('ttypescript on 4.9', {
  tools: 'ttypescript',
  typescript: 'typescript',
  bin: setUpSnippet('ttypescript'),
  options: { experimentalDecorators: true },
});
