/** Places a graph with dagre: each connected part on its own, and then the parts in columns. */
import * as untypedDagre from '@dagrejs/dagre';
import { append } from '../../runtime/why/collections.js';
import type { Graph, GraphEdge } from './page/graph-data.js';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Layout extends Size {
  /** By node: its centre and size. */
  boxes: (Point & Size)[];
  /** By edge: the points that it passes between its two boxes, if it was routed. */
  routes: Point[][];
}

/** What is used of dagre, whose own declarations do not resolve under `NodeNext`. */
const dagre = untypedDagre as unknown as {
  Graph: new (options: { multigraph: boolean }) => {
    setGraph(label: Size): void;
    setNode(name: string, label: Point & Size): void;
    setEdge(from: string, to: string, label: { points: Point[] }, name: string): void;
  };
  layout(graph: object): void;
};

interface Part {
  nodes: number[];
  edges: number[];
}

/** Past these, in one connected part, dagre takes minutes or overflows the stack. */
const LIMITS = { nodes: 5000, edges: 20_000, columns: 1200 };
const MOST_ROUTED_SPANS = 300;
const GAP = 36;

export function layOut(graph: Graph, sizes: Size[]): Layout {
  const parts = connectedParts(graph);
  const placed = parts.map((part) => ({ part, ...layOutPart(graph, part, sizes) }));
  const area = placed.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const columnHeight = placed.reduce(
    (most, { height }) => Math.max(most, height),
    Math.max(600, Math.sqrt(area) * 0.9),
  );

  const whole: Layout = { width: 0, height: 0, boxes: [], routes: [] };
  let corner: Point = { x: 0, y: 0 };
  for (const { part, width, height, boxes, routes } of placed) {
    if (corner.y + height > columnHeight) corner = { x: whole.width + 2 * GAP, y: 0 };
    const move = <T extends Point>(point: T): T => ({
      ...point,
      x: point.x + corner.x,
      y: point.y + corner.y,
    });
    part.nodes.forEach((node, index) => (whole.boxes[node] = move(boxes[index]!)));
    part.edges.forEach((edge, index) => (whole.routes[edge] = routes[index]!.map(move)));
    whole.width = Math.max(whole.width, corner.x + width);
    whole.height = Math.max(whole.height, corner.y + height);
    corner.y += height + GAP;
  }
  return whole;
}

/**
 * dagre's time grows steeply with the number of columns that edges cross. Of a large part it
 * therefore gets only a skeleton that keeps every node in its column; other edges run direct.
 */
function layOutPart({ edges }: Graph, part: Part, sizes: Size[]): Layout {
  const own = part.edges.map((index) => edges[index]!);
  refusePast('nodes', part.nodes.length);
  refusePast('edges', own.length);
  const columns = columnsOf(part.nodes, own);
  const heights: number[] = [];
  for (const column of columns.values()) heights[column] = (heights[column] ?? 0) + 1;
  refusePast('columns', heights.length);
  const span = ({ from, to }: GraphEdge) => columns.get(from)! - columns.get(to)!;
  const isLarge = own.reduce((sum, edge) => sum + Math.abs(span(edge)), 0) > MOST_ROUTED_SPANS;
  const skeleton = new Map(own.filter((edge) => span(edge) === 1).map((edge) => [edge.from, edge]));

  // A tall part gets wide gaps, so that its edges do not all run upright.
  const ranksep = Math.min(600, Math.max(56, (50 * Math.max(...heights)) / heights.length - 120));
  const graph = new dagre.Graph({ multigraph: true });
  const label = { rankdir: 'LR', nodesep: 16, edgesep: 8, ranksep, width: 0, height: 0 };
  graph.setGraph(Object.assign(label, isLarge && { ranker: 'longest-path' }));
  // dagre writes its results into these labels.
  const boxes = part.nodes.map((node) => {
    const box = { x: 0, y: 0, ...sizes[node]! };
    graph.setNode(`n${node}`, box);
    return box;
  });
  const lines = own.map((edge, index) => {
    const line = { points: [] as Point[] };
    if (!isLarge || skeleton.get(edge.from) === edge)
      graph.setEdge(`n${edge.from}`, `n${edge.to}`, line, `e${index}`);
    return line;
  });
  dagre.layout(graph);
  const routes = lines.map(({ points }) => points.slice(1, -1));
  return { width: label.width, height: label.height, boxes, routes };
}

function refusePast(limit: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[limit]) return;
  throw new Error(
    `A connected part of the graph has ${count} ${limit}, and at most ${LIMITS[limit]} can be ` +
      'laid out. Use --focus INSTANCE, or --format dot.',
  );
}

/** The length of each node's longest path onward. An edge that closes a cycle does not count. */
function columnsOf(nodes: number[], edges: GraphEdge[]): Map<number, number> {
  const targets = new Map<number, number[]>();
  for (const { from, to } of edges) append(targets, from, to);
  const columns = new Map<number, number>();
  const entered = new Set<number>();
  const pending = nodes.map((node) => ({ node, isLeaving: false })).reverse();
  for (let step; (step = pending.pop());) {
    const { node, isLeaving } = step;
    const onward = targets.get(node) ?? [];
    if (isLeaving) {
      columns.set(node, Math.max(0, ...onward.map((next) => (columns.get(next) ?? -1) + 1)));
    } else if (!entered.has(node)) {
      entered.add(node);
      pending.push({ node, isLeaving: true }, ...onward.map((node) => ({ node, isLeaving })));
    }
  }
  return columns;
}

/** The largest first. */
function connectedParts({ nodes, edges }: Graph): Part[] {
  const touching = new Map<number, number[]>();
  edges.forEach(({ from, to }, index) => [from, to].forEach((end) => append(touching, end, index)));
  const seen = new Set<number>();
  const parts: Part[] = [];
  for (const start of nodes.keys()) {
    if (seen.has(start)) continue;
    const part: Part = { nodes: [start], edges: [] };
    seen.add(start);
    for (const node of part.nodes) {
      for (const index of touching.get(node) ?? []) {
        const { from, to } = edges[index]!;
        const other = from === node ? to : from;
        if (from === node) part.edges.push(index);
        if (!seen.has(other)) part.nodes.push(other);
        seen.add(other);
      }
    }
    parts.push(part);
  }
  return parts.sort((a, b) => b.nodes.length - a.nodes.length);
}
