// Compiles the package twice, as ESM and as CommonJS. Types are checked by `npm run typecheck`.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';

process.chdir(`${import.meta.dirname}/..`);

/** The HTML graph's script and styles, which run in a browser. */
const PAGE = 'cli/graph/page';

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
writeFileSync('dist/cjs/client.d.ts', '/// <reference path="../../client.d.ts" />\n');
for (const name of readdirSync(PAGE).filter((each) => each.endsWith('.css'))) {
  cpSync(`${PAGE}/${name}`, `dist/esm/${PAGE}/${name}`);
}
chmodSync('dist/esm/cli/main.js', 0o755);
