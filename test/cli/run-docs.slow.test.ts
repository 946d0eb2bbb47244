// The code and the output on the pages about the manifest, hot update and the command.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ipojoc, ROOT, succeed } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { build, copyProject, createProject, IMPORTS, writeFiles } from '../support/project.js';

const blocksOf = (page) =>
  Object.fromEntries(codeBlocks(page).map((each) => [each.label, each.code]));
const NODE = { types: ['node'] };

test('manifest.md: the source gives the manifest shown, and loads', () => {
  const { 'dist/ipojo.manifest.json': shown, ...sources } = blocksOf('docs/manifest.md');
  const cwd = createProject(sources, NODE);
  assert.equal(build(cwd), JSON.parse(shown));
  assert.is(succeed(process.execPath, ['dist/main.js'], { cwd }), 'Hello\n');
});

test('hot-update.md: each line of input updates the application', async () => {
  const greeter = `${IMPORTS}
    @Component @Instantiate export class Greeter { @Validate start() { console.log('Hello'); } }`;
  const cwd = createProject({ ...blocksOf('docs/hot-update.md'), 'src/greeter.ts': greeter }, NODE);
  build(cwd);
  const child = spawn(process.execPath, ['dist/main.js'], { cwd, timeout: 120_000 });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextLine = async () => (await lines.next()).value;
  try {
    assert.is(await nextLine(), 'Hello');
    const code = readFileSync(join(cwd, 'dist/greeter.js'), 'utf8');
    writeFiles(cwd, { 'dist/greeter.js': code.replace('Hello', 'Bonjour') });
    child.stdin.write('\n');
    assert.equal([await nextLine(), await nextLine()], ['Bonjour', 'Updated']);
    writeFiles(cwd, { 'dist/greeter.js': `${code} (` });
    child.stdin.write('\n');
    assert.match(await nextLine(), /^The old version runs on\. Error: Cannot load/);
  } finally {
    child.stdin.end();
  }
});

test('cli.md: shows the real output of inspect', () => {
  const project = copyProject('spell-checker');
  build(project);
  assert.fixture(ipojoc(project, 'inspect').stdout, blocksOf('docs/cli.md')['ipojoc inspect']);
});

test('cli.md: has every command, and every option of inspect and run', () => {
  const page = readFileSync(join(ROOT, 'docs/cli.md'), 'utf8');
  const found = (args, pattern) =>
    [...ipojoc(ROOT, ...args, '--help').stdout.matchAll(pattern)]
      .map(([, name]) => name)
      .filter((name) => name !== 'help');
  const expected = [
    ...found([], /^ {2}(\w+)/gm).map((command) => `\`ipojoc ${command}\``),
    ...['inspect', 'run']
      .flatMap((command) => found([command], /^ {2}(?:-\w, )?--([\w-]+)/gm))
      .map((option) => `\`--${option}`),
  ];
  assert.ok(expected.length >= 15);
  for (const text of expected) assert.ok(page.includes(text), text);
});

test.run();
