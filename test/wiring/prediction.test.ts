// The check against the real runtime, on random applications of woven components.
import fc from 'fast-check';
import { Container } from 'ipojo';
import { explain } from 'ipojo/why';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { explainWiring } from '../../dist/esm/runtime/why/explanation.js';
import { build, createProject, importBuilt } from '../support/project.js';
import { partOf, predictionOf, reportOf } from './manifests.js';
import { application, filter, SERVICES, sourceOf } from './random-applications.js';

const seed = Number(process.env.SEED ?? 6);
const STATIC = 70;
const DYNAMIC = 40;

const sources = fc
  .sample(application, { seed, numRuns: STATIC + DYNAMIC })
  .map((each, index) => sourceOf(each, `App${index}`, index >= STATIC));
const directory = createProject(
  {
    'src/services.ts': SERVICES,
    ...Object.fromEntries(sources.map((source, index) => [`src/app${index}.ts`, source])),
  },
  { noCheck: true },
);
const whole = build(directory);
const applications = await Promise.all(
  sources.map(async (source, index) => {
    const { steps, ...classes } = await importBuilt(directory, `dist/app${index}.js`);
    const manifest = partOf(whole, `src/app${index}.ts`);
    return { source, steps, components: Object.values(classes), manifest };
  }),
);

const errors = [];
test.after.each(() => assert.equal(errors.splice(0), []));

function start(components, instances) {
  const container = new Container({ onError: (error) => errors.push(String(error)) });
  container.install({ components, instances });
  return container;
}

const invalidIn = (container) =>
  container
    .describe()
    .instances.filter(({ state }) => state !== 'valid')
    .map(({ name }) => name)
    .sort();

/** Every invalid instance is a root cause or is blocked by one, and never both. */
function assertAccountedFor({ findings, invalid }) {
  const errors = findings.filter(({ severity }) => severity === 'error');
  const causes = new Set(errors.flatMap(({ instances }) => instances));
  assert.equal([...causes, ...errors.flatMap(({ blocks }) => blocks)].sort(), invalid.toSorted());
}

test('check names exactly the instances that the runtime leaves invalid', () => {
  const seen = new Set();
  for (const { source, steps, components, manifest } of applications.slice(0, STATIC)) {
    const container = start(components, manifest.instances);
    for (const step of steps) step(container);
    const report = reportOf(manifest);
    assert.equal(report.invalid.toSorted(), invalidIn(container), source);
    assertAccountedFor(report);
    for (const { code, blocks } of report.findings) seen.add(blocks.length ? 'cascade' : code);
    if (!report.errors) seen.add('sound');
  }
  const kinds = ['ambiguous', 'cascade', 'cycle', 'no-match', 'no-provider', 'sound'];
  assert.equal([...seen].sort(), kinds, 'the sample must hold every kind of outcome');
});

test('so it does for other instances of them, and why gives the causes that the container gives', () => {
  const declaration = fc.record({
    component: fc.nat(),
    colour: fc.constantFrom('red', 'green', undefined),
    filter: fc.option(filter),
    from: fc.option(fc.nat(8), { freq: 2 }),
  });
  const declarations = fc.array(declaration, { minLength: 1, maxLength: 14, size: 'max' });
  const property = fc.property(fc.nat(STATIC - 1), declarations, (index, declared) => {
    const { components, manifest: original } = applications[index];
    const instances = declared.map(({ component, colour, filter, from }, number) => {
      const { name, dependencies } = original.components[component % original.components.length];
      const last = dependencies.at(-1)?.id;
      const overrides = last && {
        'requires.filters': { d0: filter },
        'requires.from': { [last]: from === null ? null : `i${from}` },
      };
      return { component: name, name: `i${number}`, config: { colour, ...overrides } };
    });
    const manifest = { ...original, instances, registrations: [], creations: [] };
    const container = start(components, instances);
    const report = reportOf(manifest);
    assert.equal(report.invalid.toSorted(), invalidIn(container));
    assert.equal(report.undecided, []);
    assertAccountedFor(report);

    const summary = ({ steps, rootCauses, cycles }) => ({
      chain: steps.map(({ name }) => name).sort(),
      causes: rootCauses.slice(0, rootCauses.length - cycles.length).sort(),
      hasCycle: cycles.length > 0,
    });
    for (const name of report.invalid.slice(0, 2)) {
      const live = explain(container, name);
      assert.ok(live.rootCauses.length);
      assert.equal(summary(explainWiring(predictionOf(manifest), name)), summary(live));
    }
  });
  fc.assert(property, { seed, numRuns: 400 });
});

test('an instance that run time can make valid is never called invalid', () => {
  let undecided = 0;
  let invalid = 0;
  for (const { source, steps, components, manifest } of applications.slice(STATIC)) {
    const report = reportOf(manifest);
    const container = start(components, manifest.instances);
    for (const step of [() => {}, ...steps]) {
      step(container);
      const wrong = report.invalid.filter((name) => container.instance(name)?.state === 'valid');
      assert.equal(wrong, [], source);
    }
    undecided += report.undecided.length;
    invalid += report.invalid.length;
  }
  assert.ok(undecided > 10 && invalid > 10, 'the sample must hold both');
});

test.run();
