/** The side panel. Every name reaches the page as a text node, never as markup. */
import type { Graph, GraphEdge, GraphFinding, GraphNode } from './graph-data.js';

const MOST_LISTED = 200;

const STATUS_TEXT = {
  valid: { component: 'valid', service: 'provided' },
  invalid: { component: 'can never be valid', service: 'unsatisfied' },
  unknown: { component: 'decided at run time', service: 'decided at run time' },
  idle: { component: 'has no instance', service: 'not provided' },
};

export class Panel {
  constructor(
    private readonly root: Element,
    private readonly graph: Graph,
    private readonly choose: (node: number) => void,
  ) {}

  showOverview(): void {
    const { nodes, findings } = this.graph;
    const indexesOf = (wanted: (node: GraphNode) => boolean) =>
      nodes.flatMap((node, index) => (wanted(node) ? index : []));
    const named = (a: number, b: number) =>
      nodes[a]!.label.localeCompare(nodes[b]!.label, undefined, { numeric: true });
    const components = indexesOf(({ kind }) => kind === 'component').sort(named);
    const invalid = components.filter((index) => nodes[index]!.status === 'invalid');
    this.fill(
      ...this.section('Findings', findings, (finding) => this.finding(finding, false)),
      ...this.section('Never valid', invalid, (index) => this.link(index)),
      ...this.section('Components', components, (index) => this.link(index)),
    );
  }

  showMatches(matches: number[]): void {
    const list = this.section('Matches', matches, (index) => this.link(index));
    this.fill(...(list.length ? list : [element('p', 'quiet', 'Nothing matches.')]));
  }

  showNode(index: number): void {
    const { nodes, edges, findings } = this.graph;
    const node = nodes[index]!;
    const isService = node.kind === 'service';
    const onward = edges.filter(({ from }) => from === index);
    const backward = edges.filter(({ to }) => to === index);
    const facts = node.facts.flatMap(([name, value]) => [
      element('dt', '', name),
      element('dd', '', value),
    ]);
    this.fill(
      element('h2', '', node.label),
      element(
        'p',
        `badge ${node.status}`,
        STATUS_TEXT[node.status][isService ? 'service' : 'component'],
      ),
      element('dl', '', ...facts),
      ...this.section('Why', node.findings, (each) => this.finding(findings[each]!, true)),
      ...this.section(isService ? 'Provided by' : 'Requires', onward, (edge) =>
        this.link(edge.to, edge),
      ),
      ...this.section(isService ? 'Required by' : 'Provides', backward, (edge) =>
        this.link(edge.from, edge),
      ),
    );
  }

  private fill(...children: Node[]): void {
    this.root.replaceChildren(...children);
    this.root.scrollTop = 0;
  }

  private section<Item>(title: string, items: Item[], show: (item: Item) => Node): Node[] {
    if (!items.length) return [];
    const rest = items.length - MOST_LISTED;
    return [
      element('h3', '', title, element('span', 'quiet', ` ${items.length}`)),
      ...items.slice(0, MOST_LISTED).map(show),
      ...(rest > 0 ? [element('p', 'quiet', `and ${rest} more, which a search finds`)] : []),
    ];
  }

  private link(index: number, edge?: GraphEdge): Node {
    const { kind, label, caption, status } = this.graph.nodes[index]!;
    const remarks = [caption, edge?.isOptional && 'optional', edge?.isAggregate && 'aggregate'];
    const remark = element('span', 'quiet', ` ${remarks.filter(Boolean).join(' · ')}`);
    return this.button(index, `link ${kind} ${status}`, label, remark);
  }

  private finding({ severity, message, notes, node }: GraphFinding, withNotes: boolean): Node {
    const lines = withNotes ? notes.map((note) => element('small', '', note)) : [];
    return this.button(node, `finding ${severity}`, message, ...lines);
  }

  private button(node: number, classes: string, ...children: (Node | string)[]): Node {
    const button = element('button', classes, ...children);
    button.addEventListener('click', () => this.choose(node));
    return button;
  }
}

function element(tag: string, classes: string, ...children: (Node | string)[]): HTMLElement {
  const created = document.createElement(tag);
  created.className = classes;
  created.append(...children);
  return created;
}
