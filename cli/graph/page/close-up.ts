/** In a large graph, neighbours lie screens apart. The close-up shows copies of them side by side. */
import type { Graph } from './graph-data.js';

export interface Neighbourhood {
  /** Nodes from left to right: consumers, their services, the node, its services, their providers. */
  columns: number[][];
  edges: Set<number>;
}

const COLUMN_GAP = 70;
const ROW_HEIGHT = 52;

export function neighbourhoodOf({ nodes, edges }: Graph, node: number): Neighbourhood {
  const seen = new Set([node]);
  const found = new Set<number>();
  function next(column: number[], near: 'from' | 'to', far: 'from' | 'to'): number[] {
    const reached = column.flatMap((each) =>
      edges.flatMap((edge, index) => {
        if (edge[near] !== each) return [];
        found.add(index);
        return edge[far];
      }),
    );
    return reached.filter((each) => !seen.has(each) && seen.add(each));
  }
  const columns = [[node]];
  for (let steps = nodes[node]!.kind === 'service' ? 1 : 2; steps; steps--) {
    columns.push(next(columns.at(-1)!, 'from', 'to'));
    columns.unshift(next(columns[0]!, 'to', 'from'));
  }
  return { columns: columns.filter((column) => column.length), edges: found };
}

export class CloseUp {
  constructor(
    private readonly root: SVGGElement,
    private readonly graph: Graph,
    private readonly nodeElements: Element[],
    private readonly edgeElements: Element[],
  ) {}

  /** Returns the copy of each node. */
  show({ columns, edges }: Neighbourhood): Map<number, Element> {
    const copies = new Map<number, Element>();
    const boxes = new Map<number, DOMRect>();
    let left = 0;
    for (const column of columns) {
      const sizes = column.map((node) => this.nodeElements[node]!.querySelector('rect')!.getBBox());
      const widest = Math.max(...sizes.map(({ width }) => width));
      column.forEach((node, row) => {
        const { width, height } = sizes[row]!;
        const x = left + (widest - width) / 2;
        const y = (row - (column.length - 1) / 2) * ROW_HEIGHT - height / 2;
        boxes.set(node, new DOMRect(x, y, width, height));
        copies.set(node, this.nodeElements[node]!.cloneNode(true) as Element);
        copies.get(node)!.setAttribute('transform', `translate(${x} ${y})`);
      });
      left += widest + COLUMN_GAP;
    }
    const lines = [...edges].map((index) => this.copyEdge(index, boxes));
    this.root.replaceChildren(...lines, ...copies.values());
    document.body.classList.add('close-up');
    return copies;
  }

  /** Returns whether it was showing. */
  hide(): boolean {
    const wasShowing = this.root.hasChildNodes();
    this.root.replaceChildren();
    document.body.classList.remove('close-up');
    return wasShowing;
  }

  private copyEdge(index: number, boxes: Map<number, DOMRect>): Element {
    const { from, to, isAggregate } = this.graph.edges[index]!;
    const [start, end] = [boxes.get(from)!, boxes.get(to)!];
    const isForward = start.x < end.x;
    const [x1, x2] = isForward ? [start.right, end.left] : [start.left, end.right];
    const [y1, y2] = [start.y + start.height / 2, end.y + end.height / 2];
    const [middle, back] = [(x1 + x2) / 2, isForward ? -7 : 7];
    const heads = (isAggregate ? [x2, x2 + back] : [x2]).map((x) => `M${x} ${y2}l${back} -4v8z`);
    const copy = this.edgeElements[index]!.cloneNode(true) as Element;
    copy.children[0]!.setAttribute('d', `M${x1} ${y1}C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}`);
    copy.children[1]?.setAttribute('d', heads.join(''));
    return copy;
  }
}
