import { createHash } from 'node:crypto';
import { draw, drawLegend } from './drawing.js';
import { escapeMarkup, pageFile } from './markup.js';
import type { Graph } from './page/graph-data.js';

/** In the order in which they depend on each other. They share one scope in the page. */
const SCRIPTS = ['camera.js', 'close-up.js', 'panel.js', 'page.js'];

/** One file that fetches nothing, and runs no script but its own. */
export function toHtml(graph: Graph): string {
  const [drawing, legend] = [draw(graph), drawLegend(graph)];
  const style = pageFile('graph.css') + pageFile('page.css');
  const script = SCRIPTS.map((name) => pageFile(name).replace(/^import .*\n/gm, '')).join('');
  const title = escapeMarkup(graph.title);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hash(style)}; script-src ${hash(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: wiring</title>
<style>${style}</style>
</head>
<body>
<aside>
<h1>${title}</h1>
<input id="search" type="search" placeholder="Search components and services" aria-label="Search" autocomplete="off">
<div id="panel" aria-live="polite"></div>
</aside>
<main>
<svg id="canvas" aria-label="The wiring graph"><g id="scene"><g id="whole">
${drawing.markup}
</g><g id="close-up"></g></g></svg>
<nav>
<button id="back">Show the whole graph</button>
<button id="zoom-in" aria-label="Zoom in">+</button>
<button id="zoom-out" aria-label="Zoom out">−</button>
<button id="fit">Fit</button>
</nav>
<footer><svg width="${legend.width}" viewBox="-1 0 ${legend.width} ${legend.height}">${legend.markup}</svg></footer>
</main>
<script id="graph" type="application/json">${JSON.stringify(graph).replaceAll('<', '\\u003c')}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}

const hash = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
