// Whole commands, process start-up included, on 1,000 files that each hold an interface and a component
// with two dependencies. Every build starts with no output, type-checks, and writes JavaScript.
// `tsc` compiles the same sources, so it emits the decorators that ipojoc erases.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { median, timeOf } from '../harness/meters.js';
import { runNode, whileRunning } from '../harness/processes.js';
import { BENCH, IPOJOC, range, ROOT, sized } from '../harness/settings.js';
import { inWorkspace, writeProject } from '../harness/workspace.js';
import { expectedWeights, graphSources, importGraph } from '../projects/graph.js';

const FILES = sized(1000, 5);
const EDITS = sized(5, 1);
const PAUSE = sized(500, 100);
const COMPILERS = {
  6: join(ROOT, 'node_modules/typescript'),
  7: join(BENCH, 'node_modules/typescript-7'),
};

const projectWith = (version) => `build-typescript-${version}`;

async function timeBuild(project, args) {
  rmSync(inWorkspace(project, 'dist'), { recursive: true, force: true });
  const time = await timeOf(() => runNode(args, inWorkspace(project)));
  const written = readdirSync(inWorkspace(project, 'dist')).filter((name) => name.endsWith('.js'));
  assert.equal(written.length, FILES);
  return { time };
}

const tsc = (version) => () =>
  timeBuild(projectWith(version), [join(COMPILERS[version], 'bin/tsc')]);

const ipojoc = (version) => async () => {
  const figures = await timeBuild(projectWith(version), [IPOJOC, 'build']);
  const { Container } = await import('../../dist/esm/runtime/index.js');
  const container = new Container();
  container.install(...(await importGraph(projectWith(version), FILES, 1)));
  const weights = range(FILES).map((part) => container.get(`bench#Part${part}`).weigh());
  assert.deepEqual(weights, expectedWeights(FILES));
  return figures;
};

/**
 * From saving a change to a method's body until the output holds it, so the watcher's own delay
 * counts. Other files import the edited one. The first edit is not timed.
 */
async function watch() {
  const folder = inWorkspace(projectWith(6));
  const name = `parts${Math.floor(FILES / 4)}`;
  const [source, output] = [join(folder, `src/${name}.ts`), join(folder, `dist/${name}.js`)];
  const original = readFileSync(source, 'utf8');
  rmSync(join(folder, 'dist'), { recursive: true, force: true });

  async function editRepeatedly(until) {
    await until(() => existsSync(join(folder, 'dist/ipojo.manifest.json')));
    const times = [];
    for (const edit of range(EDITS + 1)) {
      await setTimeout(PAUSE);
      const statement = `return this.weight + ${edit};`;
      writeFileSync(source, original.replace('return this.weight;', statement));
      const isRebuilt = () => existsSync(output) && readFileSync(output).includes(statement);
      times.push(await timeOf(() => until(isRebuilt)));
    }
    return { time: median(times.slice(1)) };
  }

  try {
    return await whileRunning([IPOJOC, 'build', '--watch'], folder, editRepeatedly);
  } finally {
    writeFileSync(source, original);
  }
}

export const build = {
  prepare() {
    for (const [version, typescript] of Object.entries(COMPILERS))
      writeProject(projectWith(version), graphSources(FILES, 1), { typescript });
  },
  rounds: 5,
  contenders: {
    'tsc 6': tsc(6),
    'ipojoc with TypeScript 6': ipojoc(6),
    'tsc 7': tsc(7),
    'ipojoc with TypeScript 7': ipojoc(7),
    'ipojoc --watch, one edit': watch,
  },
  targets: [
    {
      title: '`ipojoc build` of 1,000 component files, against `tsc` 6',
      value: (of) => of('ipojoc with TypeScript 6') / of('tsc 6'),
      atMost: 1.2,
    },
    {
      title: 'The same with TypeScript 7 installed, against `tsc` 6',
      value: (of) => of('ipojoc with TypeScript 7') / of('tsc 6'),
      atMost: 0.7,
    },
    {
      title: 'Watch rebuild after one edit, against the full build',
      value: (of) => of('ipojoc --watch, one edit') / of('ipojoc with TypeScript 6'),
      atMost: 0.1,
    },
  ],
};
