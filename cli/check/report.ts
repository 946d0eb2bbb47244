import colors from 'picocolors';
import { listText } from '../../runtime/why/format.js';
import { Reviewer } from '../../runtime/why/rejections.js';
import { counted, printable } from '../terminal.js';
import type { Prediction } from '../wiring/predict.js';
import { findErrors } from './errors.js';
import type { Finding } from './finding.js';
import { usesIn } from './uses.js';
import { findWarnings } from './warnings.js';

/** What `ipojoc check --json` prints. */
export interface Report {
  errors: number;
  warnings: number;
  findings: Finding[];
  /** The instances that can never be valid. */
  invalid: string[];
  /** Those whose state is decided at run time. All others will be valid. */
  undecided: string[];
}

/** `ipojoc why` lists more. */
const MOST_REJECTIONS = 5;

export function checkWiring(prediction: Prediction): Report {
  const { instances } = prediction;
  const uses = usesIn(instances);
  const reviewer = new Reviewer(prediction, MOST_REJECTIONS);
  const errors = findErrors(prediction, uses, reviewer).sort(byPosition);
  const warnings = findWarnings(prediction, uses, reviewer).sort(byPosition);
  const named = (wanted: string) =>
    instances.filter(({ state }) => state === wanted).map(({ name }) => name);
  return {
    errors: errors.length,
    warnings: warnings.length,
    findings: [...errors, ...warnings],
    invalid: named('invalid'),
    undecided: named('unknown'),
  };
}

/** Empty if there is nothing to report. */
export function formatReport({ errors, warnings, findings, invalid }: Report): string {
  if (!findings.length) return '';
  const totals = [
    errors && counted(errors, 'error'),
    warnings && counted(warnings, 'warning'),
    invalid.length && `${counted(invalid.length, 'instance')} can never be valid`,
  ];
  return [...findings.map(formatFinding), `${totals.filter(Boolean).join(', ')}.`].join('\n\n');
}

function formatFinding(finding: Finding): string {
  const { file, line, column, severity, code, message, notes, blocks } = finding;
  const place = file === undefined ? '' : `${colors.cyan(printable(file))}:${line}:${column} - `;
  const label = severity === 'error' ? colors.red(severity) : colors.yellow(severity);
  const cascade = blocks.length ? [`This also keeps ${listText(blocks)} invalid.`] : [];
  return [
    `${place}${label} ${colors.dim(code)}: ${printable(message)}`,
    ...[...notes, ...cascade].map((note) => `  ${printable(note)}`),
  ].join('\n');
}

function byPosition(a: Finding, b: Finding): number {
  const [first, second] = [a.file ?? '', b.file ?? ''];
  return Number(first > second) - Number(first < second) || (a.line ?? 0) - (b.line ?? 0);
}
