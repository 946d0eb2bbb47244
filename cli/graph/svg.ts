import { draw, drawLegend } from './drawing.js';
import { escapeMarkup, pageFile } from './markup.js';
import type { Graph } from './page/graph-data.js';

const MARGIN = 20;

export function toSvg(graph: Graph): string {
  const [drawing, legend] = [draw(graph), drawLegend(graph)];
  const width = Math.ceil(Math.max(drawing.width, legend.width)) + 2 * MARGIN;
  const legendTop = Math.ceil(drawing.height) + 2 * MARGIN;
  const height = legendTop + legend.height + MARGIN;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>The wiring of ${escapeMarkup(graph.title)}</title>
<style>
${pageFile('graph.css')}</style>
<rect class="paper" width="100%" height="100%" rx="8"/>
<g transform="translate(${MARGIN} ${MARGIN})">
${drawing.markup}
</g>
<g transform="translate(${MARGIN} ${legendTop})">
${legend.markup}
</g>
</svg>
`;
}
