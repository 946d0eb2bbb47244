/** Adds to an object or array in JSON or JavaScript, in its own layout and moving nothing. */

export interface List {
  /** The offsets of its brackets. */
  open: number;
  close: number;
  members: { start: number; end: number }[];
  hasTrailingComma: boolean;
}

export const newlineOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');

export const insert = (text: string, offset: number, addition: string): string =>
  text.slice(0, offset) + addition + text.slice(offset);

export function prepend(text: string, list: List, member: string): string {
  const [first] = list.members;
  if (!first) return append(text, list, member);
  if (!isMultiline(text, list)) return insert(text, first.start, `${member}, `);
  const line = `${newlineOf(text)}${indentAt(text, first.start)}${member},`;
  // A comment on the bracket's line is about the whole list.
  const endOfLine = /^[ \t]*(\/\/.*)?(?=\r?\n)/.exec(text.slice(list.open + 1))?.[0] ?? '';
  return insert(text, list.open + 1 + endOfLine.length, line);
}

export function append(text: string, list: List, member: string): string {
  const last = list.members.at(-1);
  const comma = list.hasTrailingComma ? ',' : '';
  // Behind any comments, so that each stays with the member that it follows.
  const end = text.slice(0, list.close).trimEnd().length;
  if (!isMultiline(text, list)) {
    if (last) return insert(text, last.end, `, ${member}`);
    return insert(text, end, text[list.open] === '{' ? ` ${member} ` : member);
  }
  const step = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  const indent = last ? indentAt(text, last.start) : indentAt(text, list.open) + step;
  const added = insert(text, end, `${newlineOf(text)}${indent}${member}${comma}`);
  return last && !comma ? insert(added, last.end, ',') : added;
}

const isMultiline = (text: string, { open, close, members }: List) =>
  text.slice(open, members[0]?.start ?? close).includes('\n');

const indentAt = (text: string, offset: number) =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))![0];
