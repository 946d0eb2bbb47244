import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { toolchain } from '../support/packed.js';
import { buildReloadProject, playScenarios } from './reload-project.js';

const tools = toolchain('runtimes');
const permissions = ['--allow-read', '--allow-write', '--allow-env', '--allow-sys'];
const RUNTIMES = {
  'Node 22': [join(tools, 'node-22/bin/node')],
  'Node 24': [join(tools, 'node-24/bin/node')],
  Bun: [join(tools, '.bin/bun'), '--no-install'],
  Deno: [join(tools, '.bin/deno'), 'run', '--cached-only', ...permissions],
};
Object.assign(process.env, { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' });

/** Bun counts an undone edit as a change, so it replaces more than these expect. */
const EXPECT_AN_EARLIER_VERSION = [
  'applies the good part of a rolled-back update with the fix',
  'lets two containers share classes, and update each in its own time',
];

for (const type of ['module', 'commonjs']) {
  const directory = buildReloadProject(type);
  for (const [name, command] of Object.entries(RUNTIMES)) {
    test(`${name} reloads "${type}" output`, () => {
      const results = playScenarios(directory, 'import', command);
      const failed = Object.keys(results).filter((title) => results[title] !== 'ok');
      const expected = name === 'Bun' ? EXPECT_AN_EARLIER_VERSION : [];
      assert.equal(failed, expected, JSON.stringify(results, null, 2));
    });
  }
}

test.run();
