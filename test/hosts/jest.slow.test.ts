import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import { copyEveryRewrite, TRANSCRIPT } from '../support/every-rewrite.js';
import { packedDirectory, toolchain } from '../support/packed.js';
import { setUpSnippet } from '../support/plugin-hosts.js';
import { writeFiles } from '../support/project.js';

const tools = toolchain('jest');

function directory() {
  const links = ['ts-jest', '@jest/globals', 'typescript'].map((name) => [name, join(tools, name)]);
  const config = { 'jest.config.cjs': setUpSnippet('jest.config.cjs') };
  return writeFiles(packedDirectory(Object.fromEntries(links)), config);
}

function jest(cwd) {
  const args = ['--runInBand', '--no-watchman', '--cacheDirectory=.cache', '--testTimeout=60000'];
  return execute(process.execPath, [join(tools, 'jest/bin/jest.js'), ...args], { cwd });
}

function passes(cwd) {
  const { status, output } = jest(cwd);
  assert.is(status, 0, output);
  assert.match(output, /Tests: +1 passed, 1 total/);
}

const TRANSCRIPT_TEST = `import { expect, jest, test } from '@jest/globals';
test('prints the transcript', async () => {
  let text = '';
  jest.spyOn(console, 'log').mockImplementation((line) => (text += line + '\\n'));
  await jest.requireActual<{ finished: Promise<void> }>('./main.js').finished;
  expect(text).toBe(${JSON.stringify(TRANSCRIPT)});
});`;

for (const options of [
  { isolatedModules: true },
  { module: 'CommonJS', moduleResolution: 'Bundler', experimentalDecorators: true },
]) {
  test(`every rewrite works with ${JSON.stringify(options)}`, () => {
    const cwd = copyEveryRewrite(directory(), { type: 'commonjs', ...options });
    passes(writeFiles(cwd, { 'src/main.test.ts': TRANSCRIPT_TEST }));
  });
}

test('hoists mocks in a woven test, and its cache follows other files', () => {
  const filter = (text) => `export const FILTER = '${text}';`;
  const cwd = writeFiles(directory(), {
    'package.json': { name: 'app' },
    'tsconfig.json': {
      compilerOptions: {
        target: 'ES2022',
        module: 'NodeNext',
        lib: ['ES2022'],
        isolatedModules: true,
      },
      include: ['src'],
    },
    'src/filter.ts': filter('(lang=en)'),
    'src/name.ts': "export const name = 'real';",
    'src/consumer.ts': `import { Component, Requires } from 'ipojo';
      import { FILTER } from './filter.js';
      import { name } from './name.js';
      export interface Hello { greet(name: string): string }
      @Component export class Consumer {
        @Requires({ filter: FILTER }) private hello!: Hello;
        run() { return this.hello.greet(name); }
      }`,
    'test/consumer.test.ts': `import { spec } from 'ipojo';
      import { fake, startComponent } from 'ipojo/testing';
      import { Consumer, type Hello } from '../src/consumer.js';
      jest.mock('../src/name.js', () => ({ name: 'mock' }));
      test('greets', async () => {
        const fakes = [fake(spec<Hello>(), { greet: (name) => name }, { lang: 'en' })];
        expect((await startComponent(Consumer, { fakes })).object.run()).toBe('mock');
      });`,
  });
  passes(cwd);
  writeFiles(cwd, { 'src/filter.ts': filter('(lang=fr)') });
  assert.match(jest(cwd).output, 'needs a fake of app#Hello that matches (lang=fr)');
  writeFiles(cwd, { 'src/filter.ts': filter('(lang=') });
  const { status, output } = jest(cwd);
  assert.is(status, 1);
  assert.match(output, /consumer\.ts:6:\d+ - error IPOJO\d+/);
});

test.run();
