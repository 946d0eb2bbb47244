// Compiles the package twice, as ESM and as CommonJS. Types are checked by `npm run typecheck`.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';

process.chdir(`${import.meta.dirname}/..`);

/** The HTML graph's script and styles, which run in a browser. */
const PAGE = 'cli/graph/page';
const SERIALISER = 'dist/cjs/runtime/remote/values.js';
const BUILD_COMMAND = 'dist/esm/cli/build/main.js';

// By path: several compilers are installed, and each claims `.bin/tsc`.
const compile = (project) =>
  promisify(execFile)(process.execPath, [
    'node_modules/typescript/bin/tsc',
    '--noCheck',
    '--project',
    project,
  ]);

rmSync('dist', { recursive: true, force: true });
try {
  await Promise.all(['tsconfig.json', 'tsconfig.cjs.json', PAGE].map(compile));
} catch (error) {
  console.error(error.stdout || error.message);
  process.exit(1);
}
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
// devalue is ESM only, which Jest cannot require, so the CommonJS build carries a copy.
buildSync({
  entryPoints: [SERIALISER],
  outfile: SERIALISER,
  allowOverwrite: true,
  bundle: true,
  platform: 'node',
  external: ['./bytes.js', './errors.js'],
  banner: { js: `/*! Includes devalue.\n${readFileSync('node_modules/devalue/LICENSE')}*/` },
});
// Node takes three times as long to load these two hundred modules one by one.
buildSync({
  entryPoints: [BUILD_COMMAND],
  outfile: BUILD_COMMAND,
  allowOverwrite: true,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  // One is CommonJS, and the other finds its worker by its own place.
  external: ['./dist/esm/transformer/hosts/ts-morph.cjs', './dist/esm/cli/build/native/session.js'],
});
writeFileSync('dist/cjs/client.d.ts', '/// <reference path="../../client.d.ts" />\n');
for (const name of readdirSync(PAGE).filter((each) => each.endsWith('.css'))) {
  cpSync(`${PAGE}/${name}`, `dist/esm/${PAGE}/${name}`);
}
chmodSync('dist/esm/cli/main.js', 0o755);
