import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource } from '../../dist/esm/cli/wiring/project-source.js';
import { execute, ipojoc, IPOJOC } from '../support/cli.js';
import { build, createProject, IMPORTS, scratchDirectory, writeFiles } from '../support/project.js';
import { component, HOSTILE_MANIFEST, manifestOf, reportOf } from './manifests.js';

const FAULTY = `${IMPORTS}
export interface Dictionary {} export interface Checker {} export interface Log {}
export interface Egg {} export interface Hen {}
@Component @Provides @Instantiate({ name: 'english' }) export class English implements Dictionary { @ServiceProperty language = 'en'; }
@Component @Provides @Instantiate({ name: 'french' }) export class French implements Dictionary { @ServiceProperty language = 'fr'; }
@Component @Provides @Instantiate export class Speller implements Checker {
  @Requires({ filter: '(langage=fr)' }) dictionary!: Dictionary;
}
@Component @Instantiate export class Editor { @Requires checker!: Checker; }
@Component @Instantiate export class Audit {
  @Requires log!: Log;
  @Requires({ from: 'englsh' }) named!: Dictionary;
}
@Component @Provides @Instantiate export class Laid implements Egg { @Requires hen!: Hen; }
@Component @Provides @Instantiate export class Hatched implements Hen { @Requires egg!: Egg; }
@Component @Instantiate export class Server { @Property({ mandatory: true }) port!: number; }
@Component @Instantiate export class Reader { @Requires dictionary!: Dictionary; }
export const start = (container: Container) => container.create('Editr');
`;

const outline = ({ findings }) =>
  findings.map(({ code, instances, blocks }) =>
    [code, ...instances, ...blocks.map((b) => `+${b}`)].join(' '),
  );
const requiring = (name, provides, ...requires) => component(name, { provides, requires });

test('finds every kind of fault in source that was never built, and the build still succeeds', () => {
  const directory = createProject({ 'src/main.ts': FAULTY });
  const { status, stdout, stderr } = ipojoc(join(directory, 'src'), 'check');
  assert.equal([status, stderr], [1, '']);
  assert.not.ok(existsSync(join(directory, 'dist')));
  assert.equal(stdout.match(/^main\.ts:\d+(?=:\d+ - )|(error|warning) [\w-]+(?=:)/gm), [
    ...['main.ts:7', 'error no-match', 'main.ts:11', 'error no-provider'],
    ...['main.ts:12', 'error no-match', 'main.ts:14', 'error cycle'],
    ...['main.ts:16', 'error bad-instance', 'main.ts:18', 'error unknown-component'],
    ...['main.ts:17', 'warning ambiguous'],
  ]);
  for (const line of [
    'french is rejected by (langage=fr): it has no langage',
    'No provider has the property "langage". Did you mean "language"?',
    'This also keeps Editor-0 invalid.',
    'Audit-0 needs app#Log, which nothing provides.',
    `No provider's instance.name is "englsh". Did you mean "english"?`,
    'Laid-0 → Hatched-0 → Laid-0',
    'the mandatory property "port" is not configured',
    'Did you mean "Editor"?',
    'equal candidates: english, french.',
    '6 errors, 1 warning, 7 instances can never be valid.',
  ])
    assert.match(stdout, line);

  build(directory);
  const report = JSON.parse(ipojoc(directory, 'check', 'dist', '--json').stdout);
  assert.equal([report.errors, report.warnings, report.invalid.length], [6, 1, 7]);
  const { file, line, instances, blocks } = report.findings[0];
  assert.equal([file, line, instances, blocks], ['src/main.ts', 7, ['Speller-0'], ['Editor-0']]);

  writeFiles(directory, { 'src/main.ts': `${IMPORTS}\n@Component class {` });
  const broken = ipojoc(directory, 'check');
  assert.is(broken.status, 1, 'the source counts, not the stale build');
  assert.match(broken.stderr, /does not build.*\nsrc\/main\.ts:2:\d+ - error/);
});

test('follows a tsconfig of references, and refuses source whose services it cannot see', () => {
  const directory = createProject({
    'tsconfig.all.json': { files: [], references: [{ path: '.' }] },
    'src/main.ts': `${IMPORTS} import type { Store } from 'unbuilt';
      @Component @Provides export class Disk implements Store {}`,
  });
  assert.throws(
    () => analyzeSource(join(directory, 'tsconfig.all.json')),
    /main\.ts:1:\d+ - error TS2307: Cannot find module 'unbuilt'/,
  );
});

test('joins manifests, installed packages and instance files, without loading the compiler', () => {
  const directory = writeFiles(scratchDirectory(), {
    'package.json': { name: 'app' },
    'out/ipojo.manifest.json': manifestOf([requiring('Shop', undefined, 'api#Store')]),
    'node_modules/disk/package.json': { name: 'disk' },
    'node_modules/disk/tsconfig.json': { extends: '../unpublished.json' },
    'node_modules/disk/dist/ipojo.manifest.json': manifestOf([requiring('Disk', 'api#Store')]),
    'more.xml':
      '<ipojo>\n  <instance component="Dsk"/><instance component="org.example.Shop"/>\n</ipojo>',
    'loaded.cjs': `process.on('exit', () => {
      if (Object.keys(require.cache).some((path) => /ts-morph|typescript/.test(path))) console.log('compiler');
    });`,
  });
  const check = (...args) =>
    execute(process.execPath, ['-r', './loaded.cjs', IPOJOC, 'check', ...args], { cwd: directory });
  const clean = check('out', 'disk', 'out/ipojo.manifest.json');
  assert.equal([clean.status, clean.output], [0, '']);
  assert.is(check('out').status, 1);
  assert.is(check('out', '--external', 'Store').output, '');
  assert.match(
    check('out', 'disk', '--instances', 'more.xml').stdout,
    /^more\.xml:2:\d+ - error unknown-component: .*\n {2}Did you mean "Disk"\?\n\n1 error/,
  );
  assert.match(check('nowhere').stderr, /^error: "nowhere" is not a file.*\n$/);
  assert.equal(readdirSync(join(directory, 'out')), ['ipojo.manifest.json']);
});

test('reports a root cause once, however many instances share it or follow from it', () => {
  const components = [
    requiring('A', 'a', 'none'),
    requiring('B', 'b', 'a'),
    requiring('C', 'c', 'b'),
  ];
  const instances = ['C', 'A', 'A', 'B'].map((name) => ({ component: name, config: {} }));
  assert.equal(outline(reportOf(manifestOf(components, { instances }))), [
    'no-provider A-0 A-1 +B-0 +C-0',
  ]);
});

test('a cycle is a root cause only if it would outlast the other faults', () => {
  const loop = [requiring('A', 'a', 'b'), requiring('B', 'b', 'a')];
  const outlineOf = (...components) => outline(reportOf(manifestOf(components)));
  assert.equal(outlineOf(...loop, requiring('User', undefined, 'a')), ['cycle A B +User']);
  assert.equal(outlineOf(...loop, requiring('Exit', 'b', 'none')), ['no-provider Exit +A +B']);
  assert.equal(outlineOf(...loop, requiring('Self', ['b', 's'], 's')), ['cycle Self +A +B']);
  assert.equal(outlineOf(loop[0], requiring('B', 'b', { specification: 'a', optional: true })), []);
});

test('a refused instance is the cause, not its consumers', () => {
  const components = [
    requiring('Disk', 's'),
    requiring('User', undefined, { specification: 's', from: 'disk' }),
  ];
  const outlineWith = (...configs) => {
    const disks = configs.map((config) => ({ component: 'Disk', name: 'disk', config }));
    const instances = [...disks, { component: 'User', config: {} }];
    return outline(reportOf(manifestOf(components, { instances })));
  };
  assert.equal(outlineWith({ 'requires.from': { typo: 'x' } }), ['bad-instance disk +User-0']);
  assert.equal(outlineWith({ 'service.ranking': 'high' }), ['bad-instance disk +User-0']);
  assert.match(outlineWith({}, {}).join(), /^bad-instance disk \([^,]*$/);
  const twice = manifestOf([components[0], { ...components[0] }], { instances: [] });
  assert.equal(outline(reportOf(twice)), ['duplicate-component']);
});

test('says what may have been meant', () => {
  const notes = (dependency, instances) => {
    const disk = component('Disk', { provides: 'api#Store', properties: { kind: 'disk' } });
    const manifest = manifestOf([requiring('User', undefined, dependency), disk]);
    const { findings } = reportOf({
      ...manifest,
      instances: manifest.instances.slice(0, instances),
    });
    return findings.map(({ severity, notes }) => `${severity}: ${notes.at(-1)}`).join();
  };
  const store = (filter, optional = false) => ({ specification: 'api#Store', filter, optional });
  assert.is(notes('old#Store'), 'error: Did you mean "api#Store"?');
  assert.match(notes('api#Store', 1), 'error: Disk provides it but has no instance');
  assert.match(notes(store('(&(kind=*)(kind=Disk))')), /^error: .*Did you mean "disk"\?$/);
  assert.is(notes(store('(kind=tape)')), 'error: Disk is rejected by (kind=tape): kind is "disk"');
  assert.match(notes(store('(knid=disk)', true)), /^warning: .*Did you mean "kind"\?$/);
  assert.is(notes(store('(kind=tape)', true)), '');
  assert.match(
    reportOf(manifestOf([requiring('User', undefined, 'api#Store')]), ['Stor']).findings[1]
      .notes[0],
    '"Store"',
  );
});

test('warns of a scalar only when nothing decides between its candidates', () => {
  const warns = (options, rankings = [0, 0], provides = undefined) => {
    const providers = rankings.map((ranking, index) =>
      component(`P${index}`, { provides: 's', properties: { 'service.ranking': ranking } }),
    );
    const user = requiring('User', provides, { specification: 's', ...options });
    const { errors, warnings } = reportOf(manifestOf([user, ...providers]));
    assert.is(errors, 0);
    return warnings === 1;
  };
  assert.ok(warns({}));
  assert.ok(warns({ optional: true }));
  assert.ok(warns({}, [1, 2]), 'the dynamic policy ignores rankings');
  assert.ok(warns({ policy: 'dynamic-priority' }, [1, 2, 2]));
  assert.not(warns({ policy: 'dynamic-priority' }, [1, 1, 2]));
  assert.not(warns({ aggregate: true }));
  assert.not(warns({ comparator: 'byName' }));
  assert.not(warns({ from: 'P1' }));
  assert.not(warns({}, [0], 's'), 'a decorator is no candidate for itself');
});

test('hostile names cannot command the terminal, and JSON returns them unchanged', () => {
  const directory = writeFiles(scratchDirectory(), { 'ipojo.manifest.json': HOSTILE_MANIFEST });
  const hostileName = HOSTILE_MANIFEST.components[6].name;
  for (const args of [
    ['check'],
    ['check', '--json'],
    ['why', 'user3'],
    ['why', `${hostileName}?`],
  ]) {
    const { output } = ipojoc(directory, ...args);
    assert.not.match(output.replaceAll('\n', ''), /[\p{Cc}\u2028\u202e]/u);
    assert.match(output, 'two\\nlines');
    if (args[1] === '--json') assert.match(JSON.parse(output).findings[3].message, hostileName);
  }
});

test.run();
