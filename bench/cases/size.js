// Bundled and minified by esbuild, then gzipped. An entry counts with every export.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { BENCH, ROOT } from '../harness/settings.js';
import { inWorkspace } from '../harness/workspace.js';
import { buildComponents } from '../projects/components.js';

/** `check` is given the bundle's exports. */
const sizeOf = (entries, resolveDir, check) => async () => {
  const { build } = await import('esbuild');
  const contents = entries.map((entry) => `export * from '${entry}';`).join('\n');
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  const [bundle] = outputFiles;
  check(await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`));
  return { size: gzipSync(bundle.contents, { level: 9 }).length };
};

const has = (name) => (exports) => assert.equal(typeof exports[name], 'function');
const greets = ({ run }) => assert.deepEqual(run(), ['Hello, Ada']);

export const size = {
  prepare: buildComponents,
  rounds: 1,
  contenders: {
    'ipojo, a small app': sizeOf(['./dist/small-app.js'], inWorkspace('components'), greets),
    ipojo: sizeOf(['ipojo'], ROOT, has('Container')),
    'ipojo with ipojo/woven': sizeOf(['ipojo', 'ipojo/woven'], ROOT, has('Container')),
    InversifyJS: sizeOf(['inversify'], BENCH, has('Container')),
    'tsyringe with reflect-metadata': sizeOf(
      ['reflect-metadata', 'tsyringe'],
      BENCH,
      has('inject'),
    ),
    awilix: sizeOf(['awilix'], BENCH, has('createContainer')),
    'Cordis core': sizeOf(['@cordisjs/core'], BENCH, has('Context')),
  },
  // The ceilings keep the sizes from growing unnoticed.
  targets: [
    {
      title: 'A small app, minified and gzipped',
      value: (of) => of('ipojo, a small app', 'size'),
      unit: 'bytes',
      atMost: 12_000,
      failsAbove: 20_500,
    },
    {
      title: 'The `ipojo` entry, all exports, minified and gzipped',
      value: (of) => of('ipojo', 'size'),
      unit: 'bytes',
      atMost: 20_000,
      failsAbove: 28_500,
    },
    {
      title: 'The same with `ipojo/woven`, which woven code imports',
      value: (of) => of('ipojo with ipojo/woven', 'size'),
      unit: 'bytes',
    },
  ],
};
