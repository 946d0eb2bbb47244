// The labelled blocks of docs/xml.md are one project, and its console blocks are run in order.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IPOJOC } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { createProject } from '../support/project.js';

const blocks = codeBlocks('docs/xml.md');
const files = blocks.filter(({ label }) => label).map(({ label, code }) => [label, code]);
const directory = createProject(Object.fromEntries(files), { types: ['node'] });
const sessions = blocks
  .filter(({ language }) => language === 'console')
  .flatMap(({ code }) => code.split(/^\$ ipojoc /m).slice(1));

/** What a command prints until it ends, or until it says that it is running. */
async function outputOf(args) {
  const env = { ...process.env, NO_COLOR: '1' };
  const child = spawn(process.execPath, [IPOJOC, ...args], {
    cwd: directory,
    env,
    timeout: 120_000,
  });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      printed[stream] += text;
      if (text.includes('Running')) child.kill('SIGKILL');
    });
  }
  await once(child, 'close');
  return printed.stdout + printed.stderr;
}

for (const session of sessions) {
  const [command, ...lines] = session.split('\n');
  test(`ipojoc ${command}`, async () =>
    assert.is(await outputOf(command.split(' ')), lines.join('\n')));
}

test.run();
