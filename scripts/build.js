// Compiles the package twice, as ESM and as CommonJS. Types are checked by `npm run typecheck`.
import { execFile } from 'node:child_process';
import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';

process.chdir(`${import.meta.dirname}/..`);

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
  await Promise.all([compile('tsconfig.json'), compile('tsconfig.cjs.json')]);
} catch (error) {
  console.error(error.stdout || error.message);
  process.exit(1);
}
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
if (existsSync('dist/esm/cli/main.js')) chmodSync('dist/esm/cli/main.js', 0o755);
