import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CATALOGUE } from '../../dist/esm/transformer/diagnostics.js';
import { errorReference, PAGE } from '../../scripts/error-reference.js';
import { succeed } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { build, createProject, importBuilt } from '../support/project.js';
import { installPackage } from './support.js';

test('the error reference is current', async () => {
  const isCurrent = readFileSync(PAGE, 'utf8') === (await errorReference());
  assert.ok(isCurrent, 'Run: node scripts/error-reference.js');
});

test('no two problems share a code', () => {
  const codes = Object.values(CATALOGUE).map(({ code }) => code);
  assert.equal([...new Set(codes)], codes);
});

test('the code on the page about specifications does what the page says', async () => {
  const blocks = codeBlocks('docs/specifications.md');
  const filesOf = (name) =>
    Object.fromEntries(
      blocks
        .filter(({ label }) => label.startsWith(`${name}/`))
        .map(({ label, code }) => [label.slice(name.length + 1), code]),
    );
  const shop = filesOf('shop');
  const directory = createProject(
    { ...installPackage('shop', shop), ...filesOf('app') },
    { types: ['node'] },
  );
  build(directory);
  const { names } = await importBuilt(directory, 'node_modules/shop/dist/main.js');
  assert.equal(names, shop['src/main.ts'].match(/(?<=\(\), \/\/ ).*/g));
  const output = succeed(process.execPath, ['dist/main.js'], { cwd: directory });
  assert.is(output, blocks.find(({ label }) => label === 'output').code);
});

test.run();
