import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { BENCH } from './settings.js';

const changedAt = (path) => statSync(join(BENCH, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

export function installPeers() {
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return;
  execSync('npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund', {
    cwd: BENCH,
    stdio: ['ignore', process.stderr, process.stderr],
  });
}
