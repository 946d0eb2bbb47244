// What the source does at run time counts as far as it can be known, and is no error beyond that.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkWiring } from '../../dist/esm/cli/check/report.js';
import { joinManifests } from '../../dist/esm/cli/wiring/application.js';
import { predict } from '../../dist/esm/cli/wiring/predict.js';
import { build, createProject, IMPORTS, writeFiles } from '../support/project.js';
import { partOf } from './manifests.js';

const SHARED = `${IMPORTS}
export interface Store {} export interface Other {}
@Component @Instantiate({ name: 'user' }) export class User {
  @Requires({ filter: '(&(kind=\${wanted})(!(instance.name=banned)))' }) store!: Store;
  @Property wanted = 'disk';
}
@Component @Provides export class Backend implements Store { @ServiceProperty kind = 'tape'; }
@Component export class Library { @Requires other!: Other; @Property({ mandatory: true }) port!: number; }`;

const PLUGIN = `${IMPORTS}
@Component @Provides({ specifications: ['app#Store'], properties: { kind: 'disk' } }) @Instantiate
export class Plugin {}`;

const STORE = 'spec<Store>()';
const TAPE = `{ kind: 'tape' }`;

/** A statement, and the findings for an application in which `user` needs a Store of kind disk. */
const CASES = {
  '': 'no-provider',
  [`c.register(${STORE}, {}, { kind: 'disk' })`]: '',
  [`c.register([spec<Other>(), ${STORE}], {}, { kind: 'disk' })`]: '',
  [`c.register(spec<Other>(), {}, { kind: 'disk' })`]: 'no-provider',
  [`c.register(${STORE}, {})`]: 'no-match',
  [`c.register(${STORE}, {}, ${TAPE})`]: 'no-match',
  [`c.register(${STORE}, {}, { kind: text })`]: '',
  [`c.register(${STORE}, {}, { kind: 'tape', size: text })`]: 'no-match',
  [`c.register(${STORE}, {}, { [text]: 1 })`]: '',
  [`c.register(${STORE}, {}, { kind: 'tape', ...record })`]: '',
  [`const p = ${TAPE}; c.register(${STORE}, {}, p)`]: 'no-match',
  [`const p = ${TAPE}; p.kind = text; c.register(${STORE}, {}, { ...p })`]: '',
  [`const p = {}; Object.assign(p, record); c.register(${STORE}, {}, p)`]: '',
  [`c.register(text, {}, record)`]: '',
  [`c.register(text, {}, ${TAPE})`]: 'no-match',
  [`c.register(${STORE}, ...([{}, record] as const))`]: '',
  [`return c.register.bind(c)`]: '',
  [`const r = c.register(${STORE}, {}); r.setProperties({ kind: 'disk' })`]: '',
  [`const r = c.register(${STORE}, {}); r.setProperties(${TAPE})`]: 'no-match',
  [`[c.register(${STORE}, {})].forEach((r) => r.setProperties(record))`]: '',
  [`c.register(${STORE}, {}); c.register(spec<Other>(), {}).setProperties(record)`]: 'no-match',
  [`c.create(Backend, { kind: 'disk' })`]: '',
  [`c.create('Backend', { kind: text })`]: '',
  [`c.create(Backend, record)`]: '',
  [`c.create(Backend, { kind: 'disk', 'service.ranking': text })`]: '',
  [`c.create(Backend)`]: 'no-match',
  [`c.create(Backend, { kind: 'disk', 'instance.name': 'banned' })`]: 'no-match',
  [`c.create(Backend, { kind: 'disk', 'instance.name': text })`]: '',
  [`c.create(Backend, { kind: 'disk' }); c.create(Backend, { kind: 'disk' })`]: '',
  [`c.create(text)`]: '',
  [`c.create(Backend).reconfigure({ kind: 'disk' })`]: '',
  [`c.create(Backend).reconfigure({ size: 1 })`]: 'no-match',
  [`c.create(Backend); c.instance('user')!.reconfigure({ wanted: 'tape' })`]: '',
  [`c.create(Backend); c.instance(text)!.reconfigure(record)`]: '',
  [`c.create(Backend).object!.kind = 'disk'`]: '',
  [`c.create(text); c.create(Library, { port: text })`]: 'no-provider',
  [`c.register(text, {}, record); c.create(Library, record)`]: '',
  [`c.register(text, {}, record); c.create(Library, { host: text })`]: 'bad-instance',
  [`c.install(Plugin)`]: '',
  [`c.create(Plugin)`]: '',
};

const statements = Object.keys(CASES);
const directory = createProject({
  'src/shared.ts': SHARED,
  ...Object.fromEntries(
    statements.map((statement, index) => [
      `src/case${index}.ts`,
      `${IMPORTS} import { Plugin } from 'plugin';
      import { Backend, Library, type Other, type Store } from './shared.js';
      export function run(c: Container, text: string, record: Record<string, string>) { ${statement} }`,
    ]),
  ),
});
const pluginDirectory = writeFiles(`${directory}/node_modules/plugin`, {
  'package.json': { name: 'plugin', type: 'module', main: 'dist/index.js' },
  'tsconfig.json': {
    extends: '../../tsconfig.json',
    compilerOptions: { rootDir: '.', outDir: 'dist', declaration: true },
    files: ['index.ts'],
    include: [],
  },
  'index.ts': PLUGIN,
});
const plugin = build(pluginDirectory);
const manifest = build(directory);

function codesOf(statement, ...others) {
  const files = ['src/shared.ts', `src/case${statements.indexOf(statement)}.ts`];
  const parts = files.map((file) => partOf(manifest, file));
  const { findings } = checkWiring(predict(joinManifests([...parts, ...others])));
  return findings.map(({ code }) => code).join();
}

for (const [statement, codes] of Object.entries(CASES))
  test(statement || 'no call', () => assert.is(codesOf(statement), codes));

test("another package's own manifest replaces what was guessed of it", () => {
  assert.is(codesOf('c.install(Plugin)', plugin), '');
  assert.is(codesOf('c.install(Plugin)', { ...plugin, instances: [] }), 'no-provider');
});

test.run();
