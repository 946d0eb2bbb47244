/** The SVG elements of a graph, which the picture and the page share. */
import { layOut, type Layout, type Point, type Size } from './layout.js';
import { escapeMarkup } from './markup.js';
import type { Graph, GraphEdge, GraphNode } from './page/graph-data.js';

export interface Drawing extends Size {
  markup: string;
}

type Box = Layout['boxes'][number];

const LONGEST_LINE = 44;
const FONT_SIZE = { label: 13, caption: 11 };

export function draw(graph: Graph): Drawing {
  const { nodes, edges } = graph;
  const { width, height, boxes, routes } = layOut(graph, nodes.map(sizeOf));
  const markup = [
    ...edges.map((edge, i) => drawEdge(edge, boxes[edge.from]!, boxes[edge.to]!, routes[i]!)),
    ...nodes.map((node, index) => drawNode(node, boxes[index]!)),
  ].join('\n');
  return { width, height, markup };
}

export function drawLegend({ nodes, edges }: Graph): Drawing {
  const has = (status: string) => nodes.some((node) => node.status === status);
  const box = (classes: string, radius = 3) =>
    `<g class="key ${classes}"><rect y="1" width="26" height="14" rx="${radius}"/></g>`;
  const line = (classes: string, heads: number) =>
    `<g class="key line ${classes}"><path d="M0 8H26"/>${arrowheads({ x: 26, y: 8 }, 1, heads)}</g>`;
  const entries = Object.entries({
    instance: box('component valid'),
    service: box('service valid', 7),
    requires: line('', 1),
    optional: edges.some(({ isOptional }) => isOptional) && line('optional', 1),
    aggregate: edges.some(({ isAggregate }) => isAggregate) && line('', 2),
    'provided by': line('', 0),
    unsatisfied: has('invalid') && box('component invalid'),
    'decided at run time': has('unknown') && box('component unknown'),
    absent: has('idle') && box('component idle'),
  });
  let width = 0;
  const markup = entries.flatMap(([name, sample]) => {
    if (!sample) return [];
    const x = width;
    width += Math.ceil(46 + textWidth(name, FONT_SIZE.caption));
    return `<g transform="translate(${x})">${sample}<text class="legend" x="32" y="12">${name}</text></g>`;
  });
  return { width, height: 16, markup: markup.join('\n') };
}

function drawNode({ kind, label, caption, status }: GraphNode, box: Box): string {
  const { width, height } = box;
  const text = (name: string, content: string, y: number) =>
    `<text class="${name}" x="${width / 2}" y="${y}">${escapeMarkup(shortened(content))}</text>`;
  return [
    `<g class="node ${kind} ${status}" transform="translate(${at({ x: box.x - width / 2, y: box.y - height / 2 })})">`,
    `<title>${escapeMarkup(`${label} ${caption}`.trim())}</title>`,
    `<rect width="${width}" height="${height}" rx="${kind === 'service' ? height / 2 : 6}"/>`,
    text('label', label, height / 2 + (caption ? -2 : 4.5)),
    caption && text('caption', caption, height / 2 + 12),
    '</g>',
  ].join('');
}

/** An edge leaves and enters level, from the side that faces its route. */
function drawEdge(edge: GraphEdge, from: Box, to: Box, route: Point[]): string {
  const direction = Math.sign(to.x - from.x);
  const start = { x: from.x + (direction * from.width) / 2, y: from.y };
  const tip = { x: to.x - (direction * to.width) / 2, y: to.y };
  const heads = edge.kind === 'provides' ? 0 : edge.isAggregate ? 2 : 1;
  const end = { x: tip.x - direction * heads * 6, y: tip.y };
  const points = [start, ...(route.length ? route : [{ x: (start.x + end.x) / 2, y: end.y }]), end];
  const classes = [
    'edge',
    !route.length && 'direct',
    edge.isOptional && 'optional',
    edge.isUnsatisfied && 'invalid',
  ];
  const path = `<path d="${curveThrough(points)}"/>`;
  return `<g class="${classes.filter(Boolean).join(' ')}">${path}${arrowheads(tip, direction, heads)}</g>`;
}

/** A quadratic spline, which the inner points pull towards themselves. */
function curveThrough(points: Point[]): string {
  const [start, end] = [points[0]!, points.at(-1)!];
  const inner = points.slice(1, -1);
  const controls = [
    { x: inner[0]!.x, y: start.y },
    ...(inner.length > 1 ? inner : []),
    { x: inner.at(-1)!.x, y: end.y },
  ];
  const curves = controls.map((control, index) => {
    const next = controls[index + 1];
    const to = next ? { x: (control.x + next.x) / 2, y: (control.y + next.y) / 2 } : end;
    return `Q${at(control)} ${at(to)}`;
  });
  return `M${at(start)}${curves.join('')}`;
}

function arrowheads({ x, y }: Point, direction: number, count: number): string {
  const back = -7 * direction;
  const heads = Array.from(
    { length: count },
    (_, index) => `M${at({ x: x + index * back, y })}l${back} -4v8z`,
  );
  return count ? `<path class="head" d="${heads.join('')}"/>` : '';
}

const at = ({ x, y }: Point): string => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;

function sizeOf({ kind, label, caption }: GraphNode): Size {
  const width = Math.max(
    textWidth(shortened(label), FONT_SIZE.label) * (kind === 'service' ? 1 : 1.08),
    textWidth(shortened(caption), FONT_SIZE.caption),
  );
  const height = caption ? 42 : kind === 'service' ? 28 : 34;
  return { width: 2 * Math.ceil(width / 2) + 28, height };
}

function shortened(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST_LINE
    ? `${characters.slice(0, LONGEST_LINE - 1).join('')}…`
    : text;
}

/** A generous guess, since the reader's font is not known. */
function textWidth(text: string, fontSize: number): number {
  const ems = (character: string) => {
    if (/[ ijlftrI().,:;|/'-]/.test(character)) return 0.38;
    if (/[a-ln-vx-z\d]/.test(character)) return 0.62;
    return /[mwMW@%]|[^ -\u052f]/u.test(character) ? 1 : 0.75;
  };
  return [...text].reduce((sum, character) => sum + ems(character), 0) * fontSize;
}
