import { readFileSync } from 'node:fs';
import { Container } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileModule } from '../support/project.js';
import { classNameOf, filterOutcome, parseLines, replay, subjectsSource } from './replay.js';

const read = (name) => parseLines(readFileSync(new URL(name, import.meta.url), 'utf8'));
const traces = read('lifecycle-traces.jsonl');
const filters = read('filters.jsonl');
const subjects = await compileModule(subjectsSource(traces));

test('the recorded sets are complete', () =>
  assert.equal([traces.length, filters.length], [96, 600]));

for (const trace of traces) {
  test(`trace ${trace.seed}: ${classNameOf(trace)}`, () => {
    const { actual, expected } = replay(subjects, trace);
    assert.equal(actual, expected);
  });
}

test('filters give the results of the Java parsers', () => {
  assert.equal(
    filters.filter((each) => filterOutcome(each) !== each.result),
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
