/** The graph that every format draws, and that the HTML page carries as JSON. */

export interface Graph {
  title: string;
  nodes: GraphNode[];
  edges: GraphEdge[];
  findings: GraphFinding[];
}

/** `idle` is a component without an instance, or a service that nothing needs and nothing provides. */
export type Status = 'valid' | 'invalid' | 'unknown' | 'idle';

export interface GraphNode {
  /** A `service` is a specification with one filter. `outside` provides without being an instance. */
  kind: 'component' | 'service' | 'outside';
  label: string;
  /** The smaller second line. */
  caption: string;
  status: Status;
  facts: [name: string, value: string][];
  /** The indexes of the findings that concern it. */
  findings: number[];
}

/** Edges lead from a consumer to a service, and from there to each provider. */
export interface GraphEdge {
  from: number;
  to: number;
  kind: 'requires' | 'provides';
  isOptional: boolean;
  isAggregate: boolean;
  isUnsatisfied: boolean;
}

export interface GraphFinding {
  severity: 'error' | 'warning';
  message: string;
  notes: string[];
  /** The node at which it arises. */
  node: number;
}
