import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
export const IPOJOC = join(ROOT, 'dist/esm/cli/main.js');

/** Runs a program to its end. `output` is its stdout followed by its stderr. */
export function execute(command, args, { env = {}, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: 300_000,
    maxBuffer: 2 ** 28,
    env: { ...process.env, NO_COLOR: '1', ...env },
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr, output: stdout + stderr };
}

/** Runs a program that must succeed, and returns its stdout. */
export function succeed(command, args, options = {}) {
  const { status, stdout, output } = execute(command, args, options);
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${output}`);
  return stdout;
}

export const ipojoc = (cwd, ...args) => execute(process.execPath, [IPOJOC, ...args], { cwd });
