/** The script of the HTML graph: selection and search. */
import { Camera } from './camera.js';
import type { Graph } from './graph-data.js';
import { Panel } from './panel.js';

const find = <Found extends Element>(selector: string) => document.querySelector<Found>(selector)!;

const graph = JSON.parse(find('#graph').textContent) as Graph;
const canvas = find<SVGSVGElement>('#canvas');
const search = find<HTMLInputElement>('#search');
// The elements are in the order of the graph's nodes and edges.
const nodeElements = [...canvas.querySelectorAll('.node')];
const edgeElements = [...canvas.querySelectorAll('.edge')];
const camera = new Camera(canvas, find('#scene'));
const panel = new Panel(find('#panel'), graph, (node) => select(node, true));
const searchTexts = graph.nodes.map(({ label, caption, facts }) =>
  [label, caption, ...facts.map(([, value]) => value)].join('\n').toLowerCase(),
);

const elementsOf = (nodes: Iterable<number>) => [...nodes].map((index) => nodeElements[index]!);

/** Dims everything else. Without nodes, nothing is dimmed. */
function light(nodes?: Set<number>, edges?: Set<number>, selected?: number): void {
  canvas.classList.toggle('focused', !!nodes);
  nodeElements.forEach(({ classList }, index) => {
    classList.toggle('lit', !!nodes?.has(index));
    classList.toggle('selected', index === selected);
  });
  edgeElements.forEach(({ classList }, index) => classList.toggle('lit', !!edges?.has(index)));
}

/** Lights a node's providers and consumers, with the services in between. */
function select(node: number, shouldMove: boolean): void {
  const nodes = new Set([node]);
  const edges = new Set<number>();
  const steps = graph.nodes[node]!.kind === 'service' ? 1 : 2;
  for (const [near, far] of [
    ['from', 'to'],
    ['to', 'from'],
  ] as const) {
    const reached = new Set([node]);
    for (let step = 0; step < steps; step++) {
      const next = graph.edges.flatMap((edge, index) => (reached.has(edge[near]) ? index : []));
      for (const index of next) {
        edges.add(index);
        for (const set of [reached, nodes]) set.add(graph.edges[index]![far]);
      }
    }
  }
  light(nodes, edges, node);
  panel.showNode(node);
  if (shouldMove) camera.show(nodeElements[node]!, elementsOf(nodes));
}

/** An exact name comes first, then the names that contain the text, then the other facts. */
function matches(): number[] {
  const text = search.value.trim().toLowerCase();
  const rank = (index: number) => {
    const label = graph.nodes[index]!.label.toLowerCase();
    return label === text ? 0 : label.includes(text) ? 1 : 2;
  };
  return searchTexts
    .flatMap((each, index) => (text && each.includes(text) ? index : []))
    .sort((a, b) => rank(a) - rank(b));
}

function showSearch(): void {
  const isEmpty = !search.value.trim();
  const found = matches();
  light(isEmpty ? undefined : new Set(found));
  if (isEmpty) panel.showOverview();
  else panel.showMatches(found);
  camera.overlook(elementsOf(found));
}

function clear(): void {
  search.value = '';
  showSearch();
}

canvas.addEventListener('click', ({ target }) => {
  if (camera.hasDragged) return;
  const node = nodeElements.indexOf((target as Element).closest('.node')!);
  if (node < 0) clear();
  else select(node, !camera.isLegible);
});
search.addEventListener('input', showSearch);
addEventListener('keydown', (event) => {
  const isTyping = event.target === search;
  if (event.key === 'Escape') clear();
  else if (event.key === 'Enter' && isTyping && matches().length) select(matches()[0]!, true);
  else if (event.key === '/' && !isTyping) {
    event.preventDefault();
    search.select();
  }
});
find('#zoom-in').addEventListener('click', () => camera.zoom(1.5));
find('#zoom-out').addEventListener('click', () => camera.zoom(1 / 1.5));
find('#fit').addEventListener('click', () => camera.fit());

panel.showOverview();
camera.fit();
