// The graph's formats in the programs that read them: Chromium, Mermaid and Graphviz.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseXml } from '@rgrove/parse-xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { graphOf } from '../../dist/esm/cli/graph/model.js';
import { renderGraph } from '../../dist/esm/cli/graph/render.js';
import { printable } from '../../dist/esm/cli/terminal.js';
import { withPage } from '../support/browser.js';
import { toolchain } from '../support/packed.js';
import { scratchDirectory, writeFiles } from '../support/project.js';
import { HOSTILE, HOSTILE_MANIFEST, layered, predictionOf, SHOP } from './manifests.js';

const VIEWPORT = { viewport: { width: 1400, height: 800 } };
const render = (manifest, format) => renderGraph(predictionOf(manifest), format);
const linesOf = (manifest) =>
  graphOf(predictionOf(manifest)).nodes.map(({ label, caption }) =>
    [label, caption].filter(Boolean),
  );

/** Opens a manifest's page from a file, which must be all that it asks for. */
const onPageOf = (manifest, use) =>
  withPage(async (page) => {
    const directory = writeFiles(scratchDirectory(), { 'graph.html': render(manifest, 'html') });
    const url = pathToFileURL(join(directory, 'graph.html')).href;
    const events = [];
    page.on('request', (request) => events.push(request.url()));
    page.on('console', (message) => events.push(message.text()));
    await page.goto(url);
    await use(page);
    assert.equal(events, [url]);
  }, VIEWPORT);

const nodeNamed = (page, name) =>
  page.locator('.node:visible').filter({ has: page.getByText(name, { exact: true }) });
const litLabels = async (page) =>
  (await page.locator('.node.lit:visible .label').allTextContents()).sort();

async function assertLegible(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  assert.ok(height > 22, `it is ${height} pixels high`);
  assert.ok(x > 340 && x + width < 1400 && y > 0 && y + height < 800, 'it is in view');
}

test('ten components are legible at once, with details on a click', () =>
  onPageOf(SHOP, async (page) => {
    for (const node of await page.locator('.node').all()) await assertLegible(node);
    const overflowing = await page.$$eval('.node text', (texts) =>
      texts.filter((text) => text.getBBox().x < 2).map((text) => text.textContent),
    );
    assert.equal(overflowing, []);
    const strokeOf = (name) =>
      nodeNamed(page, name)
        .locator('rect')
        .evaluate((rect) => globalThis.getComputedStyle(rect).stroke);
    assert.is(await strokeOf('Billing'), 'rgb(209, 52, 44)');
    assert.is.not(await strokeOf('Catalog'), await strokeOf('Billing'));

    await nodeNamed(page, 'Checkout').click();
    assert.match(
      await page.innerText('#panel'),
      /src\/Checkout\.ts:1:1[^]*Did you mean "currency"/,
    );
    assert.equal(
      await litLabels(page),
      'Billing Checkout Payments Postgres Route Server Store'.split(' '),
    );

    const before = await nodeNamed(page, 'Server').boundingBox();
    await page.mouse.move(900, 700);
    await page.mouse.down();
    await page.mouse.move(950, 720);
    await page.mouse.up();
    const after = await nodeNamed(page, 'Server').boundingBox();
    assert.equal([after.x - before.x, after.y - before.y].map(Math.round), [50, 20]);
    assert.is(await page.innerText('h2'), 'Checkout', 'a drag keeps the selection');

    await page.keyboard.press('Escape');
    await page.keyboard.type('/gatew');
    assert.equal(await litLabels(page), ['CardGateway', 'Gateway', 'Gateway']);
  }));

test('among 500 components, search and the close-up lead to any one and its neighbours', () =>
  onPageOf(layered(500), async (page) => {
    assert.is(await page.locator('.node.component').count(), 500);
    await page.fill('#search', 'part111');
    await page.keyboard.press('Enter');
    assert.match(await page.innerText('#panel'), 'Part37 needs app#ApiMissing');
    for (const node of await page.locator('#close-up .node').all()) await assertLegible(node);
    await nodeNamed(page, 'Part37').click();
    await assertLegible(nodeNamed(page, 'ApiMissing'));
    await page.click('#back');
    assert.is(await page.locator('#close-up .node').count(), 0);
    await page.click('.finding');
    assert.is(await page.innerText('h2'), 'Part37');
  }));

test('hostile names are text in the page and in Mermaid', () =>
  onPageOf(HOSTILE_MANIFEST, async (page) => {
    for (const text of HOSTILE.map(printable)) {
      await page.fill('#search', text);
      await page.keyboard.press('Enter');
      assert.is(await page.textContent('h2'), text);
    }
    assert.is(await page.textContent('h1'), HOSTILE[1]);
    assert.is(await page.locator('script, img').count(), 2);

    const other = await page.context().browser().newPage();
    await other.addScriptTag({
      path: join(toolchain('graphs'), '@mermaid-js/tiny/dist/mermaid.tiny.js'),
    });
    for (const manifest of [SHOP, HOSTILE_MANIFEST]) {
      const labels = await other.evaluate(
        async (text) => {
          const { mermaid, document } = globalThis;
          document.body.innerHTML = (await mermaid.render('diagram', text)).svg;
          return [...document.querySelectorAll('.nodeLabel')].map((label) =>
            label.textContent.replaceAll('\u2060', ''),
          );
        },
        render(manifest, 'mermaid'),
      );
      assert.equal(
        labels,
        linesOf(manifest).map((lines) => lines.join('')),
      );
    }
  }));

test('Graphviz reads every label as it was meant', async () => {
  const viz = await createRequire(join(toolchain('graphs'), 'index.js'))('@viz-js/viz').instance();
  for (const manifest of [SHOP, HOSTILE_MANIFEST]) {
    const picture = parseXml(viz.renderString(render(manifest, 'dot'), { format: 'svg' }));
    const within = (parent, tag) => parent.children.filter(({ name }) => name === tag);
    const drawn = within(within(picture.root, 'g')[0], 'g')
      .filter(({ attributes }) => attributes.class === 'node')
      .map((node) => within(node, 'text').map(({ text }) => text));
    assert.equal(drawn.sort(), linesOf(manifest).sort());
  }
});

test.run();
