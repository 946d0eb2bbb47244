import type { Graph, GraphEdge, GraphNode } from './page/graph-data.js';
import { INK, PALETTE } from './palette.js';

const BRACKETS = { component: ['[', ']'], service: ['([', '])'], outside: ['[/', '/]'] };

export function toMermaid({ nodes, edges }: Graph): string {
  const unsatisfied = edges.flatMap(({ isUnsatisfied }, index) => (isUnsatisfied ? index : []));
  const lines = [
    ...nodes.map(nodeLine),
    ...edges.map(edgeLine),
    ...Object.entries(PALETTE).map(
      ([status, { fill, stroke }]) =>
        `classDef ${status} fill:${fill},stroke:${stroke},color:${INK}`,
    ),
    ...(unsatisfied.length
      ? [`linkStyle ${unsatisfied.join()} stroke:${PALETTE.invalid.stroke}`]
      : []),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

function nodeLine({ kind, label, caption, status }: GraphNode, index: number): string {
  const [open, close] = BRACKETS[kind];
  const text = [label, caption].filter(Boolean).map(escape).join('<br>');
  return `n${index}${open}"${text}"${close}:::${status}`;
}

function edgeLine({ from, to, kind, isOptional, isAggregate }: GraphEdge): string {
  const link = kind === 'provides' ? '---' : isOptional ? '-.->' : '-->';
  return `n${from} ${link}${isAggregate ? `|"${isOptional ? 0 : 1}..n"|` : ''} n${to}`;
}

/**
 * Mermaid reads HTML and Markdown in a label, so only plain characters pass. It finds `\n`, `$$`
 * and `:fa-` even when they are written as entities, so an invisible word joiner parts those.
 */
const escape = (text: string): string =>
  text
    .replace(/\\(?=n)|\$(?=\$)|:(?=fa-)/g, '$&\u2060')
    .replace(/[^\p{L}\p{N} ()=,/-]/gu, (character) => `#${character.codePointAt(0)};`);
