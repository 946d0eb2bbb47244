import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';

const PATIENCE = 150_000;

/** Runs Node to its end and returns what it printed, or throws with that. */
export function runNode(args, cwd, timeout = PATIENCE) {
  const options = { cwd, encoding: 'utf8', timeout, maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, options);
  if (status === 0) return stdout;
  throw new Error(`node ${args.join(' ')} failed in ${cwd}\n${stdout}${stderr}`, { cause: error });
}

/**
 * Keeps a Node process running for as long as `use` takes. That is given `until(condition)`, which
 * waits for a condition on all that the process has printed, or on anything else.
 */
export async function whileRunning(args, cwd, use) {
  const child = spawn(process.execPath, args, { cwd, timeout: PATIENCE });
  let output = '';
  let isClosed = false;
  const closed = once(child, 'close').then(() => (isClosed = true));
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));

  async function until(condition) {
    while (!condition(output)) {
      if (isClosed) throw new Error(`node ${args.join(' ')} ended too soon in ${cwd}\n${output}`);
      await setTimeout(1);
    }
  }

  try {
    return await use(until);
  } finally {
    child.kill();
    await closed;
  }
}
