// What a build writes, which must hold for every compiler.
import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { execute } from '../support/cli.js';
import { importBuilt, IMPORTS, writeFiles } from '../support/project.js';
import {
  componentsOf,
  filesIn,
  GREETER,
  MANIFEST,
  mustBuild,
  projectFor,
  read,
  tsc,
} from './support.js';

const PLAIN = {
  'src/data.json': { answer: 42 },
  'src/lib/level.ts': '// A comment.\nexport const enum Level { Low, High }\n',
  'src/plain.ts': `import data from './data.json';
import { Level } from '@lib/level';
/** Its type is inferred. */
export const pick = async (n: number) => (n > data.answer ? 'many' : n ? 'few' : Level.High);
`,
  'src/module.mts': 'export const kind = "é";\n',
};

const THROWER = `${IMPORTS}
interface Log { write(text: string): void }
@Component
class Thrower {
  @Requires log?: Log;
  async fail() {
    await this.log?.write('é'); await 0; throw new Error('thrown');
  }
}
await new Container().create(Thrower).object!.fail();
`;

export function outputCases(compiler) {
  const it = (name, body) => test(`${compiler.name}: ${name}`, body);

  it('what has nothing to weave comes out as tsc writes it', async () => {
    const directory = projectFor(compiler, {
      ...GREETER,
      ...PLAIN,
      'package.json': { name: 'app' },
      'config/base.json': `{
        // Paths are relative to this file.
        "compilerOptions": {
          "target": "ES2017", "module": "NodeNext", "lib": ["ES2023"], "types": [], "strict": true,
          "skipLibCheck": true, "resolveJsonModule": true, "paths": { "@lib/*": ["../src/lib/*"] },
          "rootDir": "../src", "outDir": "../out/js", "declarationDir": "../out/types",
          "declaration": true, "declarationMap": true, "sourceMap": true, "inlineSources": true,
          "emitBOM": true, "newLine": "crlf",
        },
      }`,
      'tsconfig.json': { extends: './config/base', include: ['src'] },
    });
    tsc(compiler, directory);
    const expected = filesIn(join(directory, 'out'));
    rmSync(join(directory, 'out'), { recursive: true });
    await mustBuild(directory);
    const actual = filesIn(join(directory, 'out'));

    const differing = Object.keys({ ...expected, ...actual }).filter(
      (path) => actual[path] !== expected[path],
    );
    assert.deepEqual(differing.sort(), [
      'js/consumer.js',
      'js/consumer.js.map',
      'js/english.js',
      'js/english.js.map',
      `js/${MANIFEST}`,
    ]);
    assert.match(actual['js/consumer.js'], /^\uFEFF"use strict";\r\n[^]*require\("ipojo\/woven"\)/);
    const map = JSON.parse(actual['js/consumer.js.map']);
    assert.deepEqual(map.sources, ['../../src/consumer.ts']);
    assert.deepEqual(map.sourcesContent, [GREETER['src/consumer.ts']]);
  });

  for (const option of ['sourceMap', 'inlineSourceMap']) {
    it(`${option} puts a stack trace on the user's line and column`, async () => {
      const directory = projectFor(compiler, { 'src/main.ts': THROWER }, { [option]: true });
      await mustBuild(directory);
      const { stderr } = execute(process.execPath, ['--enable-source-maps', 'dist/main.js'], {
        cwd: directory,
      });
      const column = THROWER.split('\n')[6].indexOf('new Error') + 1;
      assert.match(stderr, new RegExp(`at Thrower.fail \\(.*src/main.ts:7:${column}\\)`));
    });
  }

  it('woven code still inlines constants and drops the imports of types', async () => {
    const main = (extra) => `${IMPORTS}
      export { Hello } from '@app/hello.js';
      @Component export class Dial { level() { return ${extra}; } }`;
    const levelOf = async (files) => {
      const directory = projectFor(
        compiler,
        { ...GREETER, ...files },
        { paths: { '@app/*': ['./src/*'] } },
      );
      await mustBuild(directory);
      return new (await importBuilt(directory)).Dial().level();
    };
    assert.equal(await levelOf({ 'src/main.ts': main('1') }), 1);
    const files = {
      'src/level.d.ts': 'export declare const enum Level { High = 7 }',
      'src/main.ts': `import { Level } from '@app/level.js'; ${main('Level.High')}`,
    };
    assert.equal(await levelOf(files), 7);
  });

  it('noEmit writes nothing, and emitDeclarationOnly only declarations', async () => {
    const written = async (options) => {
      const directory = projectFor(compiler, GREETER, { declaration: true, ...options });
      await mustBuild(directory);
      return Object.keys(filesIn(join(directory, 'dist')));
    };
    assert.deepEqual(await written({ noEmit: true }), []);
    assert.deepEqual(await written({ emitDeclarationOnly: true }), [
      'consumer.d.ts',
      'english.d.ts',
      'hello.d.ts',
    ]);
  });

  it('encodings, CRLF and an awkward path give the clean result', async () => {
    const sources = {
      ...GREETER,
      'src/english.ts': GREETER['src/english.ts'].replace("'Hello'", "'Héllo 𝒳'"),
    };
    const clean = projectFor(compiler, sources, { newLine: 'lf' });
    await mustBuild(clean);
    const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
    const awkward = join(projectFor(compiler, {}), 'my café #1');
    cpSync(join(clean, 'package.json'), join(awkward, 'package.json'));
    writeFiles(awkward, {
      'tsconfig.json': utf16(read(clean, 'tsconfig.json')),
      'src/hello.ts': utf16(sources['src/hello.ts']).swap16(),
      'src/english.ts': utf16(sources['src/english.ts']),
      'src/consumer.ts': `\uFEFF${sources['src/consumer.ts'].replaceAll('\n', '\r\n')}`,
    });
    await mustBuild(awkward);
    assert.deepEqual(filesIn(join(awkward, 'dist')), filesIn(join(clean, 'dist')));
    const { English } = await importBuilt(awkward, 'dist/english.js');
    assert.equal(new English().greet(), 'Héllo 𝒳');
  });

  it("the descriptor is the plugin entry's, unless another is named", async () => {
    const descriptor = (name) => `<ipojo><component classname="Plain" name="${name}"/></ipojo>`;
    const directory = projectFor(
      compiler,
      {
        'src/plain.ts': 'export class Plain {}',
        'a.xml': descriptor('a'),
        'b.xml': descriptor('b'),
      },
      { plugins: [{ transform: 'ipojo/transformer', metadata: 'a.xml' }] },
    );
    await mustBuild(directory);
    assert.deepEqual(componentsOf(directory), ['a']);
    await mustBuild(directory, { metadata: join(directory, 'b.xml') });
    assert.deepEqual(componentsOf(directory), ['b']);
  });
}
