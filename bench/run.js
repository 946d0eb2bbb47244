// Runs the benchmarks. The report goes to standard output as Markdown, progress to standard error.
import { program } from 'commander';
import { cases } from './cases/index.js';
import { installPeers } from './harness/install.js';
import { isPeer, measure } from './harness/measure.js';
import { describeMachine, judge, measurementTable, targetTable } from './harness/report.js';

program
  .name('node bench/run.js')
  .argument('[names...]', `parts of the names of cases: ${Object.keys(cases).join(', ')}`)
  .option('--only-ours', 'skip the peers, but keep the plain baselines')
  .option('--rounds <count>', "how many processes to run for each contender (default: the case's)")
  .option('--smoke', 'run once at tiny sizes, to check the results and the size but no timing')
  .addHelpText(
    'after',
    '\nTo profile one contender:\n  node --expose-gc --cpu-prof bench/contender.js swap "ipojo, 1 consumer"',
  )
  .parse();

const { onlyOurs, rounds, smoke } = program.opts();
const names = Object.keys(cases);
const unknown = program.args.find((part) => !names.some((name) => name.includes(part)));
if (unknown) program.error(`No case is named like "${unknown}". Choose from ${names.join(', ')}.`);
if (rounds && !/^[1-9]\d*$/.test(rounds)) program.error('--rounds takes a whole number above 0.');
const isChosen = (name) => !program.args.length || program.args.some((part) => name.includes(part));

installPeers();
const results = [];
for (const name of names.filter(isChosen)) {
  const benchmark = cases[name];
  const contenders = Object.keys(benchmark.contenders).filter((each) => !onlyOurs || !isPeer(each));
  console.error(`${name} …`);
  await benchmark.prepare?.();
  const outcomes = measure(name, contenders, Number(rounds ?? (smoke ? 1 : benchmark.rounds)));
  results.push({ name, benchmark, outcomes, verdicts: judge(benchmark, outcomes) });
}

const verdicts = results
  .flatMap((result) => result.verdicts)
  .filter(({ failsAbove }) => failsAbove || !smoke);
console.log(describeMachine());
if (verdicts.length) console.log(`\n${targetTable(verdicts)}`);
if (!smoke) console.log(`\n${measurementTable(results)}`);

const failures = [
  ...results.flatMap(({ name, outcomes }) =>
    [...outcomes].filter(([, { hasFailed }]) => hasFailed).map(([each]) => `${name}: ${each}`),
  ),
  ...verdicts
    .filter(({ value, failsAbove }) => value > failsAbove)
    .map(({ title, value, failsAbove }) => `${title}: ${value} is above ${failsAbove}`),
];
for (const failure of failures) console.error(`Failed: ${failure}`);
if (smoke && !failures.length) console.error('Every case gave the right result.');
process.exitCode = failures.length ? 1 : 0;
