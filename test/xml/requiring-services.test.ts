// The examples in test-projects/requiring-services*: one set of expectations for both forms.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { suite, test } from 'uvu';
import * as assert from 'uvu/assert';
import { Container } from '../../dist/esm/runtime/index.js';
import { load } from '../../dist/esm/runtime/node/index.js';
import { succeed } from '../support/cli.js';
import { build, copyProject, importBuilt, rebuildFromText } from '../support/project.js';
import { EXPECTATIONS } from './expectations.js';
import { withoutSources } from './support.js';

async function prepare(name, { fromText = false } = {}) {
  const directory = copyProject(name);
  const manifest = build(directory);
  if (fromText) rebuildFromText(directory);
  const modules = readdirSync(join(directory, 'dist')).filter((file) =>
    /(?<!^main)\.js$/.test(file),
  );
  const exports = await Promise.all(modules.map((file) => importBuilt(directory, `dist/${file}`)));
  return { directory, manifest, classes: Object.assign({}, ...exports) };
}

const forms = {
  decorators: await prepare('requiring-services'),
  XML: await prepare('requiring-services-xml'),
  'XML, woven as text': await prepare('requiring-services-xml', { fromText: true }),
};

test('decorators and XML give equal manifests', () => {
  assert.equal(withoutSources(forms.XML.manifest), withoutSources(forms.decorators.manifest));
});

test('every example has an expectation', () => {
  const tested = Object.values(EXPECTATIONS).join();
  const untested = forms.XML.manifest.components
    .map(({ className }) => className)
    .filter((name) => !new RegExp(`\\b${name}\\b`).test(tested));
  assert.equal(untested, []);
});

test('the manifest points into the descriptor', () => {
  const { components, instances } = forms.XML.manifest;
  const consumer = components.find(({ name }) => name === 'FieldConsumer');
  assert.is(consumer.source.file, 'src/injection.ts');
  assert.equal(consumer.dependencies[0].source, { file: 'metadata.xml', line: 18, column: 5 });
  assert.equal(instances[0].source, { file: 'metadata.xml', line: 20, column: 3 });
});

test.run();

const TOUR = `Three providers
  field: Hello
  optional: Hello
  from: Bonjour
  array: Hello,Bonjour,Hallo
  sorted: Hallo,Hello,Bonjour
  static: Hello,Bonjour,Hallo
English has left
  field: Bonjour
  optional: Bonjour
  from: Bonjour
  array: Bonjour,Hallo
  sorted: Hallo,Bonjour
  static: invalid
All have left
  field: invalid
  optional: Nobody is here
  from: invalid
  array: invalid
  sorted: invalid
  static: invalid
`;

for (const [form, { directory, classes }] of Object.entries(forms)) {
  const examples = suite(`requiring services: ${form}`);

  for (const [title, expectation] of Object.entries(EXPECTATIONS)) {
    examples(title, async () => {
      const errors = [];
      const container = new Container({ onError: (error) => errors.push(error) });
      const provide = (type, service, properties = {}) =>
        container.register(`requiring-services#${type}`, service, properties);
      const hello = (message, properties) =>
        provide('Hello', { getMessage: () => message }, properties);
      await expectation({ ...classes, container, provide, hello });
      await container.stop();
      assert.equal(errors, []);
    });
  }

  examples('load() creates each declared instance once', async () => {
    const container = new Container();
    await load(container, join(directory, 'dist'));
    const { instances } = container.describe();
    const named = (wanted) =>
      instances
        .filter(({ state }) => state === wanted)
        .map(({ name }) => name)
        .sort();
    assert.equal(named('valid'), ['consumer', 'english', 'from-anyone', 'in-english']);
    assert.equal(named('invalid'), ['from-french', 'from-german', 'in-french', 'in-german']);
    await container.stop();
  });

  examples('main.ts gives its tour', () => {
    assert.is(succeed(process.execPath, [join(directory, 'dist/main.js')]), TOUR);
  });

  examples.run();
}
