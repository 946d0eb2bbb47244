import { append } from '../../runtime/why/collections.js';
import type { Graph } from './page/graph-data.js';

/** The part of a graph around one node: all that it needs, and the consumers of its services. */
export function focusOn({ title, nodes, edges, findings }: Graph, centre: number): Graph {
  const targets = new Map<number, number[]>();
  const sources = new Map<number, number[]>();
  for (const { from, to } of edges) {
    append(targets, from, to);
    append(sources, to, from);
  }
  const kept = new Set([centre]);
  for (const node of kept) for (const next of targets.get(node) ?? []) kept.add(next);
  for (const service of sources.get(centre) ?? [])
    for (const node of [service, ...(sources.get(service) ?? [])]) kept.add(node);

  const nodeIndexes = renumber(kept);
  const findingIndexes = renumber(findings.flatMap(({ node }, i) => (kept.has(node) ? i : [])));
  return {
    title,
    nodes: [...kept].map((index) => ({
      ...nodes[index]!,
      findings: nodes[index]!.findings.flatMap((each) => findingIndexes.get(each) ?? []),
    })),
    edges: edges
      .filter(({ from, to }) => kept.has(from) && kept.has(to))
      .map((edge) => ({
        ...edge,
        from: nodeIndexes.get(edge.from)!,
        to: nodeIndexes.get(edge.to)!,
      })),
    findings: findings
      .filter(({ node }) => kept.has(node))
      .map((finding) => ({ ...finding, node: nodeIndexes.get(finding.node)! })),
  };
}

const renumber = (indexes: Iterable<number>) => new Map([...indexes].map((old, i) => [old, i]));
