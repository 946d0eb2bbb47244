// The `check` command's own code, from reading the manifest to printing the report. It is called in a
// warm process, since starting Node and loading modules would hide the growth. The manifests are
// those of real builds, in which component i requires i/2 and i/3.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { median, timeOf } from '../harness/meters.js';
import { sized } from '../harness/settings.js';
import { inWorkspace, writeFiles } from '../harness/workspace.js';
import { buildGraph, graphProject, PARTS } from '../projects/graph.js';

const SIZES = { '1,000': PARTS / 10, '10,000': PARTS };
const WARM_UP_COMPONENTS = sized(20_000, 0);
const RUNS = sized(5, 1);

const manifestOf = (count, name) => inWorkspace(graphProject(count), `dist/${name}.manifest.json`);

async function runCheck(manifest) {
  const { check } = await import('../../dist/esm/cli/check.js');
  const { log } = console;
  let report;
  console.log = (text) => (report = text);
  const time = await timeOf(() => check.parseAsync([manifest, '--json'], { from: 'user' }));
  console.log = log;
  process.exitCode = 0;
  return { time, errors: JSON.parse(report).errors };
}

async function timeCheck(manifest, count, isFaulty) {
  const warmUpRuns = WARM_UP_COMPONENTS / count;
  const times = [];
  while (times.length < warmUpRuns + RUNS) {
    const { time, errors } = await runCheck(manifest);
    assert.equal(errors > 0, isFaulty);
    times.push(time);
  }
  return median(times.slice(warmUpRuns));
}

const checking = (count) => async () => ({
  time: await timeCheck(manifestOf(count, 'ipojo'), count, false),
  faultyTime: await timeCheck(manifestOf(count, 'faulty'), count, true),
});

/** Without the instance of component 0, no other can be valid. */
function writeFaultyManifest(count) {
  const manifest = JSON.parse(readFileSync(manifestOf(count, 'ipojo'), 'utf8'));
  manifest.instances = manifest.instances.filter(({ component }) => component !== 'Unit0');
  writeFiles(graphProject(count), { 'dist/faulty.manifest.json': JSON.stringify(manifest) });
}

export const check = {
  prepare() {
    for (const count of Object.values(SIZES)) {
      buildGraph(count);
      writeFaultyManifest(count);
    }
  },
  rounds: 3,
  contenders: Object.fromEntries(
    Object.entries(SIZES).map(([label, count]) => [`ipojoc check, ${label}`, checking(count)]),
  ),
  targets: [
    ['`ipojoc check` of 10,000 components, against 1,000', 'time'],
    ['The same when one missing provider leaves them all invalid', 'faultyTime'],
  ].map(([title, figure]) => ({
    title,
    value: (of) => of('ipojoc check, 10,000', figure) / of('ipojoc check, 1,000', figure),
    atMost: 15,
  })),
};
