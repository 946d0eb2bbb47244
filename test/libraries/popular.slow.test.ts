// Real libraries as services, between packages that are built apart: the providers as ES modules
// with @types/node 20, the consumers as CommonJS with @types/node 25.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { execute, succeed } from '../support/cli.js';
import { installedCli, packedDirectory, toolchain } from '../support/packed.js';
import { codeBlocks } from '../support/docs.js';
import { writeFiles } from '../support/project.js';
import { CASES } from './cases.js';

const modules = toolchain('libraries');
const { devDependencies } = JSON.parse(readFileSync(join(modules, '../package.json'), 'utf8'));
const ipojoc = (cwd, ...args) => execute(process.execPath, [installedCli(), ...args], { cwd });

function build(name, type, nodeTypes, sources) {
  const links = Object.keys(devDependencies).map((each) => [each, join(modules, each)]);
  const cwd = packedDirectory({
    ...Object.fromEntries(links),
    '@types/node': join(modules, nodeTypes),
  });
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
  };
  writeFiles(cwd, {
    'package.json': { name, type },
    'tsconfig.json': { compilerOptions, include: ['src'] },
    ...sources,
  });
  const { status, output } = ipojoc(cwd, 'build');
  assert.equal(status, 0, output);
  return cwd;
}

const fileForEachCase = (sourceOf) => ({
  'src/schema.ts': `import { pgTable, serial, text } from 'drizzle-orm/pg-core';
    export const users = pgTable('users', { id: serial(), name: text() });`,
  ...Object.fromEntries(
    Object.entries(CASES).map(([name, each]) => [
      `src/${name}.ts`,
      `import { Component, Instantiate, Provides, Requires } from 'ipojo';
      ${each.imports ?? ''}
      ${sourceOf(name, each, `${each.isDefault ? 'lib' : '* as lib'} from '${each.from}'`)}`,
    ]),
  ),
});

let providers, consumers, results;

test('providers and consumers build', () => {
  providers = build(
    'providers',
    'module',
    '@types/node',
    fileForEachCase(
      (name, { type, make }, clause) => `import ${clause};
      @Component @Instantiate export class ${name}Provider { @Provides it: ${type} = ${make}; }`,
    ),
  );
  consumers = build(
    'consumers',
    'commonjs',
    'types-node-25',
    fileForEachCase(
      (name, { type, use }, clause) => `import type ${clause};
      export const use = async (it: ${type}) => ${use};
      @Component({ immediate: true }) @Instantiate({ name: '${name}' })
      export class ${name}Consumer {
        @Requires it!: ${type};
        @Requires all!: ${type}[];
        @Requires({ filter: '(absent=true)', optional: true }) absent!: ${type};
        async run() {
          return { direct: await ${use.replace(/\bit\b/g, 'this.it')}, handed: await use(this.it), count: this.all.length };
        }
      }`,
    ),
  );
});

test('ipojoc check finds every provider', () => {
  const { status, output } = ipojoc(consumers, 'check', 'dist', join(providers, 'dist'));
  assert.equal(status, 0, output);
});

test('they run in one container', () => {
  const script = `
    // A hold that only the collector would end must show, as a drain that times out.
    FinalizationRegistry.prototype.register = () => {};
    import { Container, isNullable } from 'ipojo';
    import { load } from 'ipojo/node';
    const fail = (problem) => console.error(problem, (process.exitCode = 1));
    const container = new Container({ onError: fail, onWarning: fail });
    await load(container, 'dist');
    await load(container, ${JSON.stringify(join(providers, 'dist'))});
    await container.settled();
    const results = {};
    for (const name of ${JSON.stringify(Object.keys(CASES))}) {
      const { object, state } = container.instance(name);
      const result = await object?.run().catch(({ stack }) => ({ stack }));
      results[name] = object ? { ...result, hasStandIn: isNullable(object.absent) } : state;
    }
    await container.stop();
    console.log(JSON.stringify(results));`;
  const args = ['--input-type=module', '-e', script];
  results = JSON.parse(succeed(process.execPath, args, { cwd: consumers }));
});

for (const [name, { gives }] of Object.entries(CASES)) {
  test(`${name} has one provider, and works directly and through its proxy`, () => {
    assert.deepEqual(results[name], { direct: gives, handed: gives, count: 1, hasStandIn: true });
  });
}

test('docs/libraries.md runs and prints what it says', () => {
  const blocks = codeBlocks('docs/libraries.md');
  const joined = (isWanted) => blocks.flatMap((each) => (isWanted(each) ? each.code : [])).join('');
  const source = joined(({ language }) => language === 'ts');
  const cwd = build('guide', 'module', '@types/node', { 'src/main.ts': source });
  assert.equal(
    succeed(process.execPath, ['dist/main.js'], { cwd }),
    joined(({ label }) => label === 'output'),
  );
});

test.run();
