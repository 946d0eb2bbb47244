import colors from 'picocolors';
import { printable, widthOf } from '../terminal.js';

export interface Excerpt {
  /** Counted from 1, like `column`. */
  line: number;
  column: number;
  length: number;
  /** The whole text of that line. */
  text: string;
}

/** A longer line, as in generated code, is cut down to the part around the position. */
const MOST_COLUMNS = 160;
const CONTEXT_COLUMNS = 60;

/** A line of source, and under it a mark on the part in question. */
export function codeFrame(
  { line, column, length, text }: Excerpt,
  paint: (text: string) => string,
): string[] {
  const start = column - 1;
  const from = text.length > MOST_COLUMNS ? Math.max(0, start - CONTEXT_COLUMNS) : 0;
  const to = from + MOST_COLUMNS;
  const end = Math.min(start + length, to);
  const show = (part: string) => printable(part.replaceAll('\t', '  '));
  const before = (from ? '…' : '') + show(text.slice(from, start));
  const marked = show(text.slice(start, end));
  const after = show(text.slice(end, to)) + (text.length > to ? '…' : '');
  const gutter = (label: string) => colors.dim(`  ${label.padStart(String(line).length)} |`);
  const mark = ' '.repeat(widthOf(before)) + paint('~'.repeat(widthOf(marked) || 1));
  return [`${gutter(String(line))} ${before}${marked}${after}`.trimEnd(), `${gutter('')} ${mark}`];
}
