import { escapeFilterValue, parseFilter } from 'ipojo';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const matches = (filter, value) => parseFilter(filter).matches({ key: value });

test("the property's type drives the comparison", () => {
  assert.equal(
    [matches('(key>=10)', 9), matches('(key>=10)', '9'), matches('(key>=10)', 10n)],
    [false, true, true],
  );
  assert.equal(
    [matches('(key=)', 0), matches('(key=0x10)', 16), matches('(key=1*)', 10)],
    [false, false, false],
  );
  assert.equal([matches('(key=TRUE)', true), matches('(key=no)', false)], [true, false]);
});

test('only own, defined properties are present', () => {
  assert.not.ok(parseFilter('(|(constructor=*)(toString=*)(key=*))').matches({ key: undefined }));
});

test('an escaped value matches exactly itself', () => {
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(...'ab*()\\ =') }),
    fc.string({ unit: fc.constantFrom(...'ab*') }),
    (text, other) => {
      const filter = `(key=${escapeFilterValue(text)})`;
      return matches(filter, text) && matches(filter, other) === (other === text);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a syntax error gives its position', () => {
  for (const [filter, position] of [
    ['lang=fr', 0],
    ['(&(a=b)(c))', 9],
    ['(a=b))', 5],
    ['(a=b\\', 5],
    ['(a>b)', 2],
    ['(!(a=b)(c=d))', 7],
  ]) {
    assert.throws(
      () => parseFilter(filter),
      (error) => error.position === position,
      filter,
    );
  }
});

test('wildcards do not backtrack', () => {
  assert.not.ok(matches(`(key=${'*a'.repeat(5000)}b)`, 'a'.repeat(100_000)));
});

test('length and nesting have limits', () => {
  const nested = (depth) => `${'(!'.repeat(depth - 1)}(a=b)${')'.repeat(depth - 1)}`;
  assert.not.throws(() => parseFilter(nested(100)));
  assert.throws(() => parseFilter(nested(101)), /nested deeper than 100/);
  assert.throws(() => parseFilter(`(a=${'b'.repeat(65_536)})`), /longer than 65536 characters/);
});

test.run();
