import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createProject } from '../support/project.js';
import { edit, eventually, GREETER, TOOLS } from './bundlers/projects.js';

/** It lies outside the tsconfig, and each copy has a component of the same name. */
const testFile = (name) => `import { Component, Container, Instantiate, Provides } from 'ipojo';
import app from 'virtual:ipojo';
import type { Hello } from '../src/services.js';

@Component @Provides @Instantiate
class Fake implements Hello { greet() { return '${name}'; } }

test('${name}', () => {
  const container = new Container();
  container.install(Fake);
  container.install(app);
});`;

test('Vitest weaves tests outside the tsconfig, and runs them again when an interface changes', async () => {
  const root = createProject({
    ...GREETER,
    'src/english.ts': '',
    'vitest.config.js': `import ipojo from 'ipojo/vite';
      export default { plugins: [ipojo()], test: { globals: true } };`,
    'test/first.test.ts': testFile('first'),
    'test/second.test.ts': testFile('second'),
  });
  const vitest = spawn(
    process.execPath,
    [join(TOOLS, 'vitest/vitest.mjs'), '--watch', '--reporter=default'],
    {
      cwd: root,
      env: { ...process.env, NO_COLOR: '1' },
    },
  );
  const closed = once(vitest, 'close');
  let output = '';
  for (const stream of [vitest.stdout, vitest.stderr])
    stream.on('data', (chunk) => (output += chunk));
  const greetings = () => output.match(/^(first|second) \w+$/gm)?.sort();
  try {
    await eventually(() => output, /for file changes/);
    assert.equal(greetings(), ['first 0', 'second 0'], output);
    output = '';
    edit(root, 'src/services.ts', 'number', 'boolean');
    await eventually(() => `${greetings()}\n${output}`, /first false.*second false/);
  } finally {
    vitest.kill();
    await closed;
  }
});

test.run();
