import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import { toolchain } from '../support/packed.js';
import { createProject } from '../support/project.js';
import { BROKEN, GREETER, IMPATIENT } from './bundlers/projects.js';

const NODES = {
  [process.versions.node]: process.execPath,
  22: join(toolchain('runtimes'), 'node-22/bin/node'),
  24: join(toolchain('runtimes'), 'node-24/bin/node'),
};

const register = (node, cwd, entry, env = {}) =>
  execute(node, ['--import', 'ipojo/register', entry], { cwd, env });

const FILES = {
  ...GREETER,
  'src/consumer.ts': GREETER['src/consumer.ts'].replace('class', 'export class'),
  'src/impatient.ts': IMPATIENT,
  'src/english.js': `throw new Error('This is stale output');`,
  'src/barrel.ts': `export { Hello } from './services.js'; export enum Word { Hi }`,
  'src/legacy.cts': `export const legacy: string = 'legacy';`,
  'src/à part.ts': `import { Component, Requires } from 'ipojo';
import type { Hello } from './services.js';
@Component export class Tracer {
  @Requires hello!: Hello;
  trace() { return new Error().stack!.split('\\n')[1]; }
}`,
  // Outside the tsconfig's "include".
  'scripts/app.ts': `import { Container, spec } from 'ipojo';
import { Hello, Word } from '@/barrel.js';
import { Consumer } from '../src/consumer.js';
import { English } from '../src/english.js';
import { Tracer } from '../src/à part.js';
import '../src/impatient.js';

new Container().install(English, Consumer);
console.log(spec<Hello>(), Word[0]);
console.log(new Tracer().trace());
import('../src/legacy.cjs').then(({ legacy }) => console.log(legacy));`,
};

for (const [version, node] of Object.entries(NODES)) {
  for (const type of ['module', 'commonjs']) {
    test(`Node ${version} runs a project of type ${type}`, () => {
      const root = createProject(
        { ...FILES, 'package.json': { name: 'app', type } },
        { paths: { '@/*': ['./src/*'] } },
      );
      const { status, stdout, stderr } = register(node, root, 'scripts/app.ts');
      assert.is(status, 0, stderr);
      const [greeting, name, frame, legacy] = stdout.split('\n');
      assert.equal([greeting, name, legacy], ['hello 0', 'app#Hello Hi', 'legacy']);
      assert.match(decodeURI(frame), /src\/à part\.ts:5:20/);
      assert.match(stderr, /^\S*impatient\.ts:5:\d+ - warning IPOJO1212.*\n$/);
    });
  }
}

test('a tsconfig written for a bundler works in a CommonJS package, named by IPOJO_TSCONFIG', () => {
  const root = createProject({
    'package.json': { name: 'app' },
    'tsconfig.json': '{ not this one',
    'tsconfig.app.json': {
      compilerOptions: {
        target: 'ESNext',
        module: 'ESNext',
        moduleResolution: 'Bundler',
        noEmit: true,
      },
    },
    'src/lib/index.ts': `export const open = () => ({ [Symbol.dispose]: () => console.log('closed') });`,
    'src/main.ts': `import { open } from './lib';
      { using resource = open(); console.log(require.main === module); }`,
  });
  const { output } = register(process.execPath, root, 'src/main.ts', {
    IPOJO_TSCONFIG: 'tsconfig.app.json',
  });
  assert.is(output, 'true\nclosed\n');
});

for (const type of ['module', 'commonjs']) {
  test(`an error in a ${type} file stops the process with its place and fix`, () => {
    const root = createProject({ 'package.json': { name: 'app', type }, 'src/main.ts': BROKEN });
    const { status, stderr } = register(process.execPath, root, 'src/main.ts');
    assert.is(status, 1);
    assert.match(stderr, `${join(root, 'src/main.ts')}:3:`);
    assert.match(stderr, /^\S+ - error IPOJO1011: .* Write it like.*\n$/);
  });
}

test.run();
