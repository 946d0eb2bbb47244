import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { layOut } from '../../dist/esm/cli/graph/layout.js';
import { graphOf } from '../../dist/esm/cli/graph/model.js';
import { renderGraph } from '../../dist/esm/cli/graph/render.js';
import { printable } from '../../dist/esm/cli/terminal.js';
import { ipojoc, ROOT } from '../support/cli.js';
import { scratchDirectory, writeFiles } from '../support/project.js';
import {
  component,
  HOSTILE,
  HOSTILE_MANIFEST,
  layered,
  manifestOf,
  predictionOf,
  SHOP,
} from './manifests.js';

const render = (manifest, format, focus) => renderGraph(predictionOf(manifest), format, focus);
const descendants = (element) => [element, ...(element.children ?? []).flatMap(descendants)];

function edgesOf(manifest) {
  const { nodes, edges } = graphOf(predictionOf(manifest));
  const name = (index) => `${nodes[index].label} ${nodes[index].caption}`.trim();
  return edges.map(({ from, to, isOptional, isAggregate, isUnsatisfied }) =>
    [name(from), '>', name(to), isOptional && '?', isAggregate && '*', isUnsatisfied && '!']
      .filter(Boolean)
      .join(' '),
  );
}

test('leads from each consumer through a service to its providers, and marks what is unsatisfied', () => {
  assert.equal(edgesOf(SHOP).sort(), [
    ...['Audit > Sink ? *', 'Billing > Gateway (curency=EUR) !', 'Catalog > Cache ?'],
    ...['Catalog > Store', 'Checkout > Payments !', 'Checkout > Store'],
    ...['Clock > register() src/main.ts:9:1', 'Gateway > CardGateway', 'Log > ConsoleLog'],
    ...['Mailer > Transport !', 'Payments > Billing !', 'Postgres > Log', 'Reports > Clock'],
    ...['Route > Catalog', 'Route > Checkout !', 'Route > Reports', 'Server > Log'],
    ...['Server > Route *', 'Store > Postgres'],
  ]);
  assert.match(render(SHOP, 'mermaid'), /\["Billing"\]:::invalid[^]*-\.->\|"0\.\.n"\|/);
  assert.match(render(SHOP, 'dot'), /label="Billing".* color="#d1342c"[^]*style=dashed/);
});

test('draws a library that has no instance, and an empty manifest', () => {
  const disk = component('Disk', { provides: 'api#Store', requires: ['api#Log'] });
  assert.equal(edgesOf(manifestOf([disk], { instances: [] })), [
    'Disk no instance > Log',
    'Store > Disk no instance',
  ]);
  assert.is(parseXml(render(manifestOf([]), 'svg')).root.name, 'svg');
});

test('--focus keeps what an instance needs, and its direct consumers', () => {
  assert.equal(render(SHOP, 'mermaid', 'Billing').match(/(?<=\[")\w+/g), [
    'Billing',
    'Gateway',
    'Payments',
    'Checkout',
  ]);
});

test('no two boxes overlap, in a small graph or a large one', () => {
  for (const manifest of [SHOP, layered(120)]) {
    const graph = graphOf(predictionOf(manifest));
    const { boxes } = layOut(
      graph,
      graph.nodes.map(() => ({ width: 90, height: 30 })),
    );
    const isApart = (a, b) => Math.abs(a.x - b.x) >= 90 || Math.abs(a.y - b.y) >= 30;
    assert.ok(boxes.every((a) => boxes.every((b) => a === b || isApart(a, b))));
  }
});

test('a graph too deep to lay out is refused, and the text formats still take it', () => {
  const chain = manifestOf(
    Array.from({ length: 700 }, (_, i) =>
      component(`c${i}`, { provides: `s${i}`, requires: [`s${i + 1}`] }),
    ),
  );
  assert.throws(() => render(chain, 'svg'), /1401 columns, and at most 1200.*--focus/);
  assert.is(render(chain, 'dot').match(/->/g).length, 1400);
});

test('hostile names are text in SVG, and add no line or tag to the other formats', () => {
  const elements = descendants(parseXml(render(HOSTILE_MANIFEST, 'svg')).root);
  const tags = new Set(elements.flatMap(({ name }) => name ?? []));
  assert.equal([...tags].sort(), ['g', 'path', 'rect', 'style', 'svg', 'text', 'title']);
  const titles = elements.filter(({ name }) => name === 'title').map(({ text }) => text);
  for (const text of HOSTILE) assert.ok(titles.includes(printable(text)), text);

  const { nodes, edges } = graphOf(predictionOf(HOSTILE_MANIFEST));
  for (const format of ['mermaid', 'dot']) {
    const text = render(HOSTILE_MANIFEST, format);
    assert.is(text.match(/^ {2}n\d/gm).length, nodes.length + edges.length);
    assert.not.match(text.replaceAll('\n', ''), /[\p{Cc}\u2028\u202e]/u);
  }
  assert.is(render(HOSTILE_MANIFEST, 'html').match(/<script|<img/g).length, 2);
});

test("the format follows the output's extension, and a failure leaves the file as it was", () => {
  const directory = writeFiles(scratchDirectory(), { 'ipojo.manifest.json': SHOP });
  const written = () => readFileSync(join(directory, 'new folder/é.HTML'), 'utf8');
  assert.is(ipojoc(directory, 'graph', '-o', 'new folder/é.HTML').status, 0);
  const page = written();
  assert.match(page, /^<!doctype html>/);
  assert.is(ipojoc(directory, 'graph', '-o', 'new folder/é.HTML', '--focus', 'x').status, 1);
  assert.is(written(), page);
  assert.match(ipojoc(directory, 'graph', '--format', 'png').stderr, 'mermaid, dot, svg, html');
});

test("the demo's picture is current", () => {
  const command = 'graph test-projects/spell-checker --format svg';
  assert.fixture(
    readFileSync(join(ROOT, 'docs/demo-graph.svg'), 'utf8'),
    ipojoc(ROOT, ...command.split(' ')).stdout,
    `Run: node dist/esm/cli/main.js ${command} -o docs/demo-graph.svg`,
  );
});

test.run();
