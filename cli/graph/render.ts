import { findInstance } from '../../runtime/why/explanation.js';
import { printable } from '../terminal.js';
import type { Prediction } from '../wiring/predict.js';
import { toDot } from './dot.js';
import { focusOn } from './focus.js';
import { toHtml } from './html.js';
import { toMermaid } from './mermaid.js';
import { graphOf } from './model.js';
import { toSvg } from './svg.js';

const WRITERS = { mermaid: toMermaid, dot: toDot, svg: toSvg, html: toHtml };

export type Format = keyof typeof WRITERS;

export function renderGraph(prediction: Prediction, format: Format, focus?: string): string {
  const graph = graphOf(prediction);
  if (focus === undefined) return WRITERS[format](graph);
  const name = printable(findInstance(prediction.instances, focus).name);
  const centre = graph.nodes.findIndex(
    ({ kind, label, status }) => kind === 'component' && status !== 'idle' && label === name,
  );
  return WRITERS[format](focusOn(graph, centre));
}
