import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, succeed } from '../support/cli.js';
import {
  copyEveryRewrite,
  TRANSCRIPT,
  TRANSCRIPT_WITHOUT_USING,
} from '../support/every-rewrite.js';
import { installedCli, packedDirectory } from '../support/packed.js';
import { TS_PATCH_5, TS_PATCH_6, TTYPESCRIPT } from '../support/plugin-hosts.js';

const outcomeOf = (cwd) => ({
  transcript: execute(process.execPath, ['dist/main.js'], { cwd }).output,
  manifest: readFileSync(join(cwd, 'dist/ipojo.manifest.json'), 'utf8'),
});

/** What `ipojoc build` gives, which is the same for each format and decorator mode. */
function reference(options, transcript) {
  const cwd = copyEveryRewrite(packedDirectory(), { ...TS_PATCH_6.options, ...options });
  succeed(process.execPath, [installedCli(), 'build'], { cwd });
  const outcome = outcomeOf(cwd);
  assert.fixture(outcome.transcript, transcript);
  return outcome;
}

const references = {};

test('ipojoc build, as ESM and as CommonJS', () => {
  references.whole = reference({ type: 'module' }, TRANSCRIPT);
  references.withoutUsing = reference(
    { type: 'commonjs', withoutUsing: true, experimentalDecorators: true },
    TRANSCRIPT_WITHOUT_USING,
  );
});

for (const [host, options] of [
  [TS_PATCH_6, { type: 'module', experimentalDecorators: true }],
  [TS_PATCH_6, { type: 'commonjs' }],
  [TS_PATCH_5, { type: 'module', declaration: true }],
  [TS_PATCH_5, { type: 'commonjs', experimentalDecorators: true, target: 'ES2017' }],
  [TTYPESCRIPT, { type: 'module', withoutUsing: true }],
  [TTYPESCRIPT, { type: 'commonjs', withoutUsing: true, target: 'ES2018' }],
]) {
  test(`${host.name} equals it with ${JSON.stringify(options)}`, () => {
    const cwd = copyEveryRewrite(host.directory(), { ...host.options, ...options });
    const { status, output } = host.run(cwd);
    assert.equal({ status, output }, { status: 0, output: '' });
    const { transcript, manifest } = outcomeOf(cwd);
    const expected = options.withoutUsing ? references.withoutUsing : references.whole;
    assert.fixture(transcript, expected.transcript);
    assert.fixture(manifest, expected.manifest);
  });
}

test(`${TTYPESCRIPT.name} warns of "for await" below ES2018, and runs a loop that ends`, () => {
  const options = { type: 'commonjs', withoutUsing: true, target: 'ES2017' };
  const cwd = copyEveryRewrite(TTYPESCRIPT.directory(), { ...TTYPESCRIPT.options, ...options });
  const file = join(cwd, 'src/holds.ts');
  const source = readFileSync(file, 'utf8').replace(
    'for await (const state of states) return state;',
    'let last; for await (last of states); return last;',
  );
  writeFileSync(file, source);
  const { status, output } = TTYPESCRIPT.run(cwd);
  assert.is(status, 0, output);
  const line = source.split('\n').findIndex((each) => each.includes('for await')) + 1;
  assert.match(output, `holds.ts:${line}:15 - warning IPOJO1402: For this target, TypeScript 4.9 `);
  assert.equal(outcomeOf(cwd), references.withoutUsing);
});

test.run();
