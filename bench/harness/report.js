import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { median } from './meters.js';
import { BENCH, ROOT } from './settings.js';

const UNITS = {
  time: ['ns', 'µs', 'ms', 's'],
  bytes: ['B', 'kB', 'MB', 'GB'],
  count: ['', 'thousand', 'million', 'billion'],
};
const isTime = (figure) => /time$/i.test(figure);
function unitsOf(figure) {
  if (figure === 'ratio') return undefined;
  return isTime(figure) ? UNITS.time : figure.endsWith('messages') ? UNITS.count : UNITS.bytes;
}
const rounded = (value) => String(Number(value.toPrecision(3)));

function format(value, units) {
  if (!units) return `${rounded(value)}×`;
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return `${rounded(value / 1000 ** power)} ${units[power]}`.trim();
}

function table(rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map(line).join('\n');
}

/**
 * Holds a case's figures against its targets. A target's `value` is given a look-up of figures,
 * which yields NaN for a contender that was skipped or did not finish.
 *
 * Times are judged by each contender's fastest round. A shared machine slows down for seconds on
 * end, and a ratio of medians can then set one contender's slow spell against another's fast one.
 */
export function judge({ targets }, outcomes) {
  const lookUp =
    (pickTime) =>
    (contender, figure = 'time') => {
      const values = outcomes.get(contender)?.samples.map((sample) => sample[figure]);
      if (!values?.length) return NaN;
      return isTime(figure) ? pickTime(values) : median(values);
    };
  return targets.map((target) => {
    const value = target.value(lookUp((times) => Math.min(...times)));
    const byMedians = target.value(lookUp(median));
    const { atLeast = -Infinity, atMost = Infinity } = target;
    return { ...target, value, byMedians, isMet: value >= atLeast && value <= atMost };
  });
}

export function targetTable(verdicts) {
  const rows = verdicts.map(({ title, value, byMedians, unit, atLeast, atMost, isMet }) => {
    const limit = atMost ?? atLeast;
    const target = limit ? `${atMost ? '≤' : '≥'} ${format(limit, UNITS[unit])}` : '';
    if (!Number.isFinite(value)) return [title, 'not measured', '', target, ''];
    const results = [value, byMedians].map((result) => format(result, UNITS[unit]));
    return [title, ...results, target, target && (isMet ? 'met' : '**missed**')];
  });
  return table([['Case', 'Result', 'By medians', 'Target', 'Verdict'], ...rows]);
}

export function measurementTable(results) {
  const rows = results.flatMap(({ name, outcomes }) =>
    [...outcomes].map(([contender, { samples, note }]) => [
      name,
      contender,
      note ?? summarise(samples),
    ]),
  );
  return table([['Case', 'Contender', 'Median (lowest to highest)'], ...rows]);
}

function summarise(samples) {
  const figures = Object.keys(samples[0]);
  const summaries = figures.map((figure) => {
    const values = samples.map((sample) => sample[figure]);
    const [middle, lowest, highest] = [
      median(values),
      Math.min(...values),
      Math.max(...values),
    ].map((value) => format(value, unitsOf(figure)));
    const label = figures.length > 1 ? `${figure} ` : '';
    return label + middle + (values.length > 1 ? ` (${lowest} to ${highest})` : '');
  });
  return summaries.join('; ');
}

export function describeMachine() {
  const versionIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'))).version;
  const installed = (name) => versionIn(join(BENCH, 'node_modules', name));
  const peers = ['inversify', 'tsyringe', 'awilix', 'cordis', 'comlink'];
  return [
    `${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB,`,
    `${process.platform} ${process.arch}, Node ${process.versions.node}.`,
    `ipojo ${versionIn(ROOT)}, ${peers.map((name) => `${name} ${installed(name)}`).join(', ')},`,
    `TypeScript ${versionIn(join(ROOT, 'node_modules/typescript'))} and ${installed('typescript-7')}.`,
  ].join(' ');
}
