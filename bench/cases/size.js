// Every export of an entry with all that it imports, bundled and minified by esbuild, then gzipped.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { BENCH, ROOT } from '../harness/settings.js';

function sizeOf(entries, resolveDir, expectedExport) {
  return async () => {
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
    const exported = await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);
    assert.equal(typeof exported[expectedExport], 'function');
    return { size: gzipSync(bundle.contents, { level: 9 }).length };
  };
}

export const size = {
  rounds: 1,
  contenders: {
    ipojo: sizeOf(['ipojo'], ROOT, 'Container'),
    'ipojo with ipojo/woven': sizeOf(['ipojo', 'ipojo/woven'], ROOT, 'Container'),
    InversifyJS: sizeOf(['inversify'], BENCH, 'Container'),
    'tsyringe with reflect-metadata': sizeOf(['reflect-metadata', 'tsyringe'], BENCH, 'inject'),
    awilix: sizeOf(['awilix'], BENCH, 'createContainer'),
    'Cordis core': sizeOf(['@cordisjs/core'], BENCH, 'Context'),
  },
  targets: [
    {
      title: 'The `ipojo` entry, all exports, minified and gzipped',
      value: (of) => of('ipojo', 'size'),
      unit: 'bytes',
      atMost: 12_000,
      // The target is missed. This ceiling only keeps the entry from growing unnoticed.
      failsAbove: 17_500,
    },
    {
      title: 'The same with `ipojo/woven`, which woven code imports',
      value: (of) => of('ipojo with ipojo/woven', 'size'),
      unit: 'bytes',
    },
  ],
};
