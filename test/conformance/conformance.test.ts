import { readFileSync } from 'node:fs';
import { Container, FilterSyntaxError, parseFilter } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileModule } from '../support/project.js';

const readLines = (name) =>
  readFileSync(new URL(name, import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const traces = readLines('lifecycle-traces.jsonl');
const filters = readLines('filters.jsonl');

const classNameOf = ({ policy, aggregate, optional }) =>
  `Subject_${policy.replace('-', '_')}_${aggregate}_${optional}`;

const subject = (trace) => `
  @Component({ immediate: true }) @Provides
  export class ${classNameOf(trace)} implements Probe {
    @Requires({ id: 'named', filter: '(lang=fr)', policy: '${trace.policy}', optional: ${trace.optional} })
    private named!: Named${trace.aggregate ? '[]' : ''};
    private isInside = false;

    constructor() { events.push('construct'); }
    @Bind({ id: 'named' }) bind(service: Named) { this.log('bind', service); }
    @Unbind({ id: 'named' }) unbind(service: Named) { this.log('unbind', service); }
    @Modified({ id: 'named' }) modified(service: Named) { this.log('modified', service); }
    @Validate validate() { events.push('validate'); }
    @Invalidate invalidate() { events.push('invalidate'); }

    field() { return show(this.named); }
    inside(action: () => void) {
      events.push('before ' + this.field());
      this.isInside = true;
      action();
      this.isInside = false;
      events.push('after ' + this.field());
    }
    private log(event: string, service: Named) {
      events.push(event + ' ' + service.name() + (this.isInside ? '' : ' field=' + this.field()));
    }
  }`;

const subjects = await compileModule(`
  export interface Named { name(): string }
  export interface Probe { field(): string }
  export const events: string[] = [];
  const show = (value: Named | Named[]): string =>
    Array.isArray(value) ? '[' + value.map(show).join() + ']' : isNullable(value) ? '-' : value.name();
  ${[...new Set(traces.map(subject))].join('\n')}
`);

function replay(trace) {
  const { events } = subjects;
  const container = new Container({ onError: (error) => events.push(`error ${error}`) });
  const registrations = new Map();
  let instance;
  container.listen('app#Probe', ({ type }) =>
    events.push({ registered: 'publish', unregistering: 'unpublish' }[type]),
  );
  const actions = {
    create: () => (instance = container.create(subjects[classNameOf(trace)])),
    dispose: () => instance.dispose(),
    register: ({ service, properties }) =>
      registrations.set(
        service,
        container.register('app#Named', { name: () => service }, properties),
      ),
    unregister: ({ service }) => registrations.get(service).unregister(),
    setProperties: ({ service, properties }) =>
      registrations.get(service).setProperties(properties),
  };
  for (const [index, step] of trace.steps.entries()) {
    if (step.insideMethod) instance.object.inside(() => actions[step.do](step));
    else actions[step.do](step);
    const field = instance.state === 'valid' ? instance.object.field() : undefined;
    assert.equal(
      { events: events.splice(0), state: instance.state, field },
      { events: step.events, state: step.state, field: step.field },
      `step ${index}`,
    );
  }
}

test('the recorded sets are complete', () =>
  assert.equal([traces.length, filters.length], [96, 600]));

for (const trace of traces) test(`trace ${trace.seed}: ${classNameOf(trace)}`, () => replay(trace));

test('filters give the results of the Java parsers', () => {
  const outcome = ({ filter, properties }) => {
    try {
      return parseFilter(filter).matches(properties);
    } catch (error) {
      return error instanceof FilterSyntaxError ? 'malformed' : error;
    }
  };
  assert.equal(
    filters.filter((each) => outcome(each) !== each.result),
    [],
  );
});

test("the registry's index finds exactly what those filters match", () => {
  const isFound = ({ filter, properties }) => {
    const container = new Container();
    let isHeard = false;
    container.listen('S', () => (isHeard = true), filter);
    container.register('S', {}, properties);
    return isHeard === (container.get('S', filter) !== undefined) ? isHeard : 'inconsistent';
  };
  assert.equal(
    filters.filter((each) => each.result !== 'malformed' && isFound(each) !== each.result),
    [],
  );
});

test.run();
