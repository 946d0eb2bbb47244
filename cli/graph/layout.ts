/** Places a graph with dagre: each connected part on its own, and then the parts in columns. */
import { Graph as DagreGraph, layout } from '@dagrejs/dagre';
import { append } from '../../runtime/why/collections.js';
import type { Graph } from './page/graph-data.js';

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
  /** By edge: the points that it passes between its two boxes. */
  routes: Point[][];
}

interface Part {
  nodes: number[];
  edges: number[];
}

/** Past these, in one connected part, dagre takes minutes or overflows the stack. */
export const MOST_NODES = 2500;
export const MOST_EDGES = 6000;
const GAP = 36;

export function layOut(graph: Graph, sizes: Size[]): Layout {
  const parts = connectedParts(graph);
  for (const { nodes, edges } of parts) {
    if (nodes.length <= MOST_NODES && edges.length <= MOST_EDGES) continue;
    throw new Error(
      `The graph has ${nodes.length} connected nodes with ${edges.length} edges, and at most ` +
        `${MOST_NODES} with ${MOST_EDGES} can be laid out. Use --focus INSTANCE, or --format dot.`,
    );
  }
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

function layOutPart({ edges }: Graph, part: Part, sizes: Size[]): Layout {
  const graph = new DagreGraph({ multigraph: true });
  const label = {
    rankdir: 'LR',
    nodesep: 16,
    edgesep: 8,
    ranksep: 56,
    width: 0,
    height: 0,
  };
  graph.setGraph(label);
  // dagre writes its results into these labels.
  const boxes = part.nodes.map((node) => {
    const box = { x: 0, y: 0, ...sizes[node]! };
    graph.setNode(`n${node}`, box);
    return box;
  });
  const lines = part.edges.map((index) => {
    const line = { points: [] as Point[] };
    graph.setEdge(`n${edges[index]!.from}`, `n${edges[index]!.to}`, line, `e${index}`);
    return line;
  });
  layout(graph);
  const routes = lines.map(({ points }) => points.slice(1, -1));
  return { width: label.width, height: label.height, boxes, routes };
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
