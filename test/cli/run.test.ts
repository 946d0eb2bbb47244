import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ipojoc } from '../support/cli.js';
import { build, createProject, IMPORTS, scratchDirectory, writeFiles } from '../support/project.js';
import { killAll, startIpojoc, WITHOUT_COMPILER } from './running.js';

const NODE = { types: ['node'], sourceMap: true };
const CLOCK = '/** @specification time#Clock */ export interface Clock { now(): string }';

const provider = createProject(
  {
    'package.json': { name: 'provider' },
    'src/clock.ts': `${IMPORTS}
      ${CLOCK}
      if (process.env.FAULT === 'import') throw new Error('no clock face');
      @Component @Provides @Instantiate({ name: 'clock' })
      export class WallClock implements Clock {
        @Validate start() {
          if (process.env.FAULT === 'validate') throw new Error('no \\x1b[2J battery');
          setInterval(() => {}, 1000);
          console.log('clock starts');
        }
        @Invalidate async stop() {
          console.log('clock stops');
          if (process.env.FAULT === 'invalidate') throw new Error('stuck hand');
          if (process.env.ECHO) {
            process.emit('SIGINT');
            console.log('survived the echo');
          }
          if (process.env.FAULT === 'hang') await new Promise(() => {});
        }
        now() { return 'noon'; }
      }`,
  },
  NODE,
);
const consumer = createProject(
  {
    'src/alarm.ts': `${IMPORTS}
      ${CLOCK}
      @Component @Instantiate({ name: 'alarm' })
      export class Alarm {
        @Requires clock!: Clock;
        @Property sound = 'ring';
        @Property times = 1;
        @Validate start() { console.log(this.sound.repeat(this.times), 'at', this.clock.now()); }
        @Invalidate async stop() {
          await new Promise((resolve) => setTimeout(resolve, 20));
          console.log('alarm stops at', this.clock.now());
        }
      }`,
  },
  NODE,
);
const idle = createProject({ 'src/idle.ts': `${IMPORTS} @Component export class Idle {}` });
[provider, consumer, idle].forEach((project) => build(project));
test.after.each(killAll);

const lines = (text) => text.trimEnd().split('\n');

for (const signal of ['SIGINT', 'SIGTERM']) {
  test(`joins ESM and CommonJS bundles, and stops consumers first on ${signal}`, async () => {
    const run = startIpojoc(consumer, ['run', 'dist', provider, '.'], WITHOUT_COMPILER);
    await run.says(/Running 2 instances\./);
    const { status, stdout } = await run.stop(signal);
    assert.equal(lines(stdout), [
      'clock starts',
      'ring at noon',
      'alarm stops at noon',
      'clock stops',
    ]);
    assert.is(status, 0);
  });
}

test('says why an instance stays invalid, and stays alive with nothing else to do', async () => {
  const run = startIpojoc(join(consumer, 'src'), ['run']);
  await run.says(/alarm is invalid\n +needs time#Clock\n +nothing provides it/);
  await run.says(/Running 0 of 1 instance\. Not valid: alarm\./);
  await new Promise((resolve) => setTimeout(resolve, 200));
  const { status, stderr } = await run.stop();
  assert.match(stderr, /Stopping on SIGTERM/);
  assert.is(status, 0);
});

test('ends at once when there is no instance', () => {
  const { status, stderr } = ipojoc(idle, 'run');
  assert.match(stderr, /no instance to run.*@Instantiate/);
  assert.is(status, 0);
});

test('a second signal forces the exit', async () => {
  const run = startIpojoc(provider, ['run'], { FAULT: 'hang' });
  await run.says(/Running/);
  run.child.kill('SIGINT');
  await run.prints(/clock stops/);
  const { status, stderr } = await run.stop('SIGINT');
  assert.match(stderr, /Forced to exit/);
  assert.is(status, 130);
});

test("reports a failed instance harmlessly, with the user's own line and none of ours", async () => {
  const run = startIpojoc(consumer, ['run', '.', provider], { FAULT: 'validate' });
  await run.says(/Not valid: alarm, clock\./);
  const { stderr } = await run.stop();
  assert.match(
    stderr,
    /Instance "clock" failed: no \\u001b\[2J battery\n +at .*clock\.ts:7:\d+\)\n\n/,
  );
  assert.match(stderr, /Root cause: clock failed/);
  assert.not.match(stderr, '\x1b');
});

test('exits with 1 when an instance fails to stop', async () => {
  const run = startIpojoc(provider, ['run'], { FAULT: 'invalidate' });
  await run.says(/Running/);
  const { status, stderr } = await run.stop();
  assert.match(stderr, /"clock" failed: stuck hand/);
  assert.is(status, 1);
});

test('starts nothing when one of the bundles cannot be loaded', async () => {
  const { status, stdout, stderr } = await startIpojoc(consumer, ['run', '.', provider], {
    FAULT: 'import',
  }).ended;
  assert.match(
    stderr,
    /^error: Cannot load .*clock\.js: no clock face\n +at .*clock\.ts:3:\d+\)?\n$/,
  );
  assert.equal([status, stdout], [1, '']);
});

test('bad input gets one line', () => {
  const stale = scratchDirectory();
  cpSync(consumer, stale, { recursive: true });
  writeFiles(stale, { 'dist/alarm.js': 'export {};' });
  const cases = [
    [stale, [], /no longer matches its modules/],
    [createProject({}), [], /does not exist\. Build the project/],
    [createProject({}, { noEmit: true }), ['--watch'], /sets noEmit/],
    [consumer, ['nowhere'], /"nowhere" is not a file, a folder or an installed package/],
    [consumer, ['--metadata', 'a.xml'], /--metadata is for --watch/],
    [consumer, ['--instances', 'none.json'], /none\.json/],
    [
      scratchDirectory(),
      ['--watch', writeFiles(scratchDirectory(), { 'ipojo.manifest.json': '' })],
      /--watch builds from source/,
    ],
  ];
  for (const [cwd, args, pattern] of cases) {
    const { status, output } = ipojoc(cwd, 'run', ...args);
    assert.match(output, pattern);
    assert.equal([status, lines(output).length], [1, 1], output);
  }
});

test('--instances adds the instances of XML and JSON files', async () => {
  writeFiles(consumer, {
    'more.xml': `<ipojo><instance component="org.example.Alarm" name="bell"><property name="sound" value="dong"/><property name="times" value="2"/></instance></ipojo>`,
    'more.json': [{ component: 'Alarm', config: { sound: 'beep' } }],
  });
  const files = ['--instances', 'more.xml', '--instances', 'more.json'];
  const run = startIpojoc(consumer, ['run', '.', provider, ...files], WITHOUT_COMPILER);
  await run.says(/Running 4 instances/);
  const { status, stdout } = await run.stop();
  assert.match(stdout, 'ring at noon\ndongdong at noon\nbeep at noon\n');
  assert.is(status, 0);
});

test('a fault in --instances names its place', () => {
  const runWith = (instance) => {
    writeFiles(consumer, { 'bad.xml': `<ipojo>\n  ${instance}\n</ipojo>` });
    return ipojoc(consumer, 'run', '.', provider, '--instances', 'bad.xml');
  };
  const misspelt = runWith('<instance component="Alram"/>');
  assert.match(
    misspelt.stderr,
    /bad\.xml:2:\d+: No component is named "Alram"\. Did you mean "Alarm"\?/,
  );
  assert.equal([misspelt.status, misspelt.stdout], [1, '']);
  const taken = runWith('<instance component="Alarm" name="alarm"/>');
  assert.match(taken.stderr, /bad\.xml:2:\d+: An instance is already named "alarm"/);
  assert.is(lines(taken.stdout).at(-1), 'clock stops');
  assert.is(taken.status, 1);
});

test("a bundle whose descriptor has an instance of another's component may come first", async () => {
  const instances = [{ component: 'WallClock', name: 'spare', config: {} }];
  const lists = { components: [], bases: [], registrations: [], creations: [] };
  const settings = writeFiles(scratchDirectory(), {
    'ipojo.manifest.json': { formatVersion: 1, package: 'settings', instances, ...lists },
  });
  const run = startIpojoc(settings, ['run', '.', provider]);
  await run.says(/Running 2 instances/);
  assert.is((await run.stop()).status, 0);
});

test('a signal that npm passes on a second time does not force the exit', async () => {
  const run = startIpojoc(provider, ['run'], {
    FAULT: 'hang',
    npm_lifecycle_script: 'ipojoc run',
    ECHO: '1',
  });
  await run.says(/Running/);
  run.child.kill('SIGINT');
  await run.prints(/survived the echo/);
});

test('--console takes commands, and the end of its input stops the application', async () => {
  const run = startIpojoc(consumer, ['run', '.', provider, '--console']);
  run.child.stdin.end('stop clock\nwhy alarm\nstart clock\nupdate\n');
  const { status, stdout } = await run.ended;
  assert.match(stdout, /alarm is invalid[^]*ring at noon[^]*Updated[^]*clock stops\n$/);
  assert.is(status, 0);
});

test('--watch waits for a first build that works, then starts', async () => {
  const source = (text) => ({
    'src/idle.ts': `${IMPORTS} @Component @Instantiate export class Idle { text: string = ${text}; }`,
  });
  const project = createProject(source('1'));
  const run = startIpojoc(project, [
    'run',
    '--watch',
    'dist',
    join(provider, 'dist/ipojo.manifest.json'),
  ]);
  await run.says(/not assignable[^]*The build failed\. Waiting for a change\./);
  writeFiles(project, source(`'one'`));
  await run.says(/Running 2 instances/);
  assert.is((await run.stop()).status, 0);
});

test.run();
