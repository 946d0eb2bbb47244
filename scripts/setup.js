// Makes a fresh clone ready: installs, builds, and lets test-projects/ resolve 'ipojo'.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';

process.chdir(`${import.meta.dirname}/..`);

if (!existsSync('node_modules/.package-lock.json')) {
  execSync('npm ci --ignore-scripts', { stdio: 'inherit' });
}
await import('./build.js');

if (!existsSync('test-projects/node_modules/ipojo')) {
  mkdirSync('test-projects/node_modules', { recursive: true });
  symlinkSync('../..', 'test-projects/node_modules/ipojo', 'junction');
}
