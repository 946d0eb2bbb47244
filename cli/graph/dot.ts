import type { Graph, GraphEdge, GraphNode } from './page/graph-data.js';
import { INK, PALETTE } from './palette.js';

const SHAPES = { component: 'box', service: 'ellipse', outside: 'note' };

export function toDot({ nodes, edges }: Graph): string {
  const lines = [
    'rankdir=LR',
    `node [style="filled,rounded", fontname="Helvetica", fontcolor="${INK}"]`,
    `edge [fontname="Helvetica", color="${PALETTE.idle.stroke}"]`,
    ...nodes.map(nodeLine),
    ...edges.map(edgeLine),
  ];
  return `digraph wiring {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}

function nodeLine({ kind, label, caption, status }: GraphNode, index: number): string {
  const { fill, stroke } = PALETTE[status];
  const text = [label, caption].filter(Boolean).map(escape).join('\\n');
  return `n${index} [label="${text}", shape=${SHAPES[kind]}, fillcolor="${fill}", color="${stroke}"]`;
}

function edgeLine({ from, to, kind, isOptional, isAggregate, isUnsatisfied }: GraphEdge): string {
  const attributes = [
    kind === 'provides' && 'arrowhead=none',
    isOptional && 'style=dashed',
    isAggregate && `arrowhead=normalnormal, label="${isOptional ? 0 : 1}..n"`,
    isUnsatisfied && `color="${PALETTE.invalid.stroke}"`,
  ].filter(Boolean);
  return `n${from} -> n${to}${attributes.length ? ` [${attributes.join(', ')}]` : ''}`;
}

/** Graphviz reads character entities even in a quoted label. */
const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
