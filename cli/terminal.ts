/** Text for a terminal: users' words made harmless, and aligned tables. */
import { stripVTControlCharacters } from 'node:util';
import colors from 'picocolors';
import { printable } from '../runtime/why/printable.js';

export { printable };

const ZERO_WIDTH = /[\p{M}\p{Cf}]/gu;
const DOUBLE_WIDTH =
  /[\p{Script=Han}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/gu;

/** Like `printable`, for text whose line breaks are its own, such as a stack trace. */
export function printableLines(text: string): string {
  const keepingTabs = (line: string) => line.split('\t').map(printable).join('\t');
  return text.split(/\r?\n/).map(keepingTabs).join('\n');
}

/** JSON that means the same, and is as harmless as `printable` text. */
export const printableJson = (value: unknown, indent?: number): string =>
  printableLines(JSON.stringify(value, null, indent));

export interface TableOptions {
  header?: string[];
  indent?: string;
}

/**
 * Aligns rows in columns, and leaves out a column that is empty in every row. Cells may be
 * coloured, so pass users' text through `printable` first.
 */
export function table(rows: string[][], { header, indent = '' }: TableOptions = {}): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));
  }
  header?.forEach((cell, column) => (widths[column] &&= Math.max(widths[column], widthOf(cell))));
  const format = (row: string[]) =>
    row
      .flatMap((cell, column) => {
        const width = widths[column];
        return width ? cell + ' '.repeat(width - widthOf(cell)) : [];
      })
      .join('  ')
      .trimEnd();
  const lines = rows.map(format);
  if (header && rows.length) lines.unshift(colors.dim(format(header)));
  return lines.map((line) => indent + line).join('\n');
}

/** "1 instance", "2 instances". */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** How many columns a text takes. */
export function widthOf(cell: string): number {
  if (/^[ -~]*$/.test(cell)) return cell.length;
  const text = stripVTControlCharacters(cell).replace(ZERO_WIDTH, '');
  return [...text].length + (text.match(DOUBLE_WIDTH)?.length ?? 0);
}
