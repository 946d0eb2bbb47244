/** The script of the HTML graph: selection and search. */
import { Camera } from './camera.js';
import { CloseUp, neighbourhoodOf } from './close-up.js';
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
const closeUp = new CloseUp(find('#close-up'), graph, nodeElements, edgeElements);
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

/** Lights a node's providers and consumers, and gathers them if they lie far apart. */
function select(node: number, shouldMove: boolean): void {
  const around = neighbourhoodOf(graph, node);
  const nodes = around.columns.flat();
  closeUp.hide();
  light(new Set(nodes), around.edges, node);
  panel.showNode(node);
  if (!camera.canShowLegibly(elementsOf(nodes))) {
    const copies = closeUp.show(around);
    camera.show(copies.get(node)!, [...copies.values()]);
  } else if (shouldMove) camera.show(nodeElements[node]!, elementsOf(nodes));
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
  if (closeUp.hide()) camera.fit();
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
  const node = (target as Element).closest<SVGElement>('.node')?.dataset.index;
  if (node === undefined) clear();
  else select(Number(node), closeUp.hide() || !camera.isLegible);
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
find('#back').addEventListener('click', clear);

nodeElements.forEach((element, index) => element.setAttribute('data-index', String(index)));
panel.showOverview();
camera.fit();
