import { Container } from 'ipojo';
import { explain, explainer, formatExplanation } from 'ipojo/why';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ipojoc } from '../support/cli.js';
import { compileModule } from '../support/project.js';

const app = await compileModule(`
  export interface Dictionary {} export interface Checker {}
  @Component @Provides @Instantiate({ name: 'english' }) export class English implements Dictionary {
    @ServiceProperty language = 'en';
    @ServiceProperty size = 10;
  }
  @Component @Provides @Instantiate({ name: 'speller' }) export class Speller implements Checker {
    @Requires({ filter: '(&(size>=5)(language=fr))' }) dictionary!: Dictionary;
  }
  @Component @Instantiate({ name: 'editor' }) export class Editor { @Requires checker!: Checker; }
  @Component @Provides export class Moody implements Checker {
    @Property mood = '';
    @Controller isReady = true;
    @ServiceController isOffered = true;
    @Validate start() {
      if (this.mood === 'angry') throw new Error('No.');
      return this.mood === 'slow' ? new Promise<void>(() => {}) : undefined;
    }
  }
  @Component export class Loyal { @Requires({ policy: 'static' }) checker!: Checker; }
`);

const CHAIN = `editor is invalid
  needs app#Checker
    waits for speller
speller is invalid
  needs app#Dictionary matching (&(size>=5)(language=fr))
    no provider matches
    english is rejected by (language=fr): language is "en"

Root cause: speller needs app#Dictionary matching (&(size>=5)(language=fr)), which no provider matches.`;

function start(...classes) {
  const container = new Container({ onError() {} });
  container.install(...classes);
  return container;
}

test('a container and the command tell the same chain, down to the rejecting clause', () => {
  const container = start(app.English, app.Speller, app.Editor);
  assert.is(formatExplanation(explain(container, 'editor')), CHAIN);
  const { status, stdout } = ipojoc(app.directory, 'why', 'Editor', 'dist');
  assert.is(status, 0);
  assert.match(stdout, /^editor is invalid \(src\/main\.ts:11:\d+\)$/m);
  assert.is(stdout.replace(/ \(src.*/g, ''), `${CHAIN}\n`);
  assert.equal(
    JSON.parse(ipojoc(app.directory, 'why', 'editor', 'dist', '--json').stdout).steps[1]
      .dependencies[0].rejected,
    [{ provider: 'english', clause: '(language=fr)', actual: 'language is "en"' }],
  );
  assert.match(ipojoc(app.directory, 'why', 'Loyal', 'dist').stderr, 'Loyal has no instance');
});

test('registered services are candidates too, whatever their properties hold', () => {
  const container = start(app.Speller, app.Editor);
  const circular = [];
  circular.push(circular, Object.create(null), 1n);
  container.register('app#Dictionary', {}, { language: circular, size: 7 });
  assert.match(
    formatExplanation(explain(container, 'speller')),
    'service 1 is rejected by (language=fr): language is [(object), (object), 1]',
  );
  container.register('app#Dictionary', {}, { language: 'fr', size: 7 });
  const why = explainer(container);
  assert.equal(why('editor').rootCauses, []);
  assert.match(
    formatExplanation(why('speller')),
    /^speller is valid\n.*\n {4}provided by service 2\n/,
  );
});

test('names the causes that only a running container has', () => {
  const causeOf = (config, change = () => {}) => {
    const container = start(app.Editor);
    change(container.create(app.Moody, { 'instance.name': 'm', ...config }));
    return explain(container, 'editor').rootCauses.join();
  };
  assert.is(causeOf({ mood: 'angry' }), 'm failed: No.');
  assert.match(causeOf({ mood: 'slow' }), 'm is waiting for its @Validate');
  assert.match(
    causeOf({}, (moody) => moody.stop()),
    'm was stopped',
  );
  assert.match(
    causeOf({}, ({ object }) => (object.isReady = false)),
    '@Controller field to false',
  );
  assert.match(
    causeOf({}, ({ object }) => (object.isOffered = false)),
    'm has withdrawn',
  );
});

test('a broken static dependency is the cause, though another provider is there', async () => {
  const container = new Container();
  const first = container.register('app#Checker', {});
  container.create(app.Loyal);
  container.register('app#Checker', {});
  await first.unregister();
  assert.equal(explain(container, 'Loyal-0').rootCauses, [
    'Loyal-0 has lost a provider of its static dependency "Checker", and needs stop() and start().',
  ]);
});

test('an unknown name gets a suggestion', () => {
  const container = start(app.Editor);
  assert.throws(() => explain(container, 'edtior'), /Did you mean "editor"\?/);
  assert.throws(() => explain(container, 'x'), /The instances are: editor\./);
});

test.run();
