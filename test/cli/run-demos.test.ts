import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { succeed } from '../support/cli.js';
import { build, copyProject } from '../support/project.js';

const store = copyProject('http-store');
build(store);

function replaceUnderLoad(...args) {
  const output = succeed(process.execPath, ['dist/main.js', ...args], { cwd: store });
  return JSON.parse(output.slice(output.indexOf('{')));
}

test('the spell checker follows its dictionaries, and ends by itself', () => {
  const cwd = copyProject('spell-checker');
  build(cwd);
  const steps = succeed(process.execPath, ['dist/main.js'], { cwd })
    .trim()
    .split('\n\n')
    .map((step) =>
      step
        .split('\n')
        .slice(1)
        .map((line) => line.trim().replace(/ +/g, ' ')),
    );
  const english = 'text the cat [dort] [sur] the [toit] (en)';
  const both = 'text the cat dort sur the toit (en + fr)';
  assert.equal(steps, [
    ['checker new → valid', 'editor new → valid', 'english new → valid', english],
    ['french new → valid', both],
    [
      'english valid → invalidating',
      both,
      'english invalidating → stopped',
      'text [the] [cat] dort sur [the] toit (fr)',
    ],
    [
      'checker valid → invalid: no spell-checker#Dictionary',
      'editor valid → invalid: no spell-checker#Checker',
      'french valid → stopped',
      'text not checked',
    ],
    ['checker invalid → valid', 'editor invalid → valid', 'english stopped → valid', english],
    ['checker valid → stopped', 'editor valid → stopped', 'english valid → stopped'],
  ]);
});

test('1,000 replacements of the store under 200 clients fail and tear no request', () => {
  const { requests, storesSeen, ...totals } = replaceUnderLoad();
  assert.equal(totals, {
    clients: 200,
    replaced: 1000,
    failed: 0,
    torn: 0,
    opened: 1001,
    closed: 1000,
    usedAfterClose: 0,
  });
  assert.ok(requests >= 10_000 && storesSeen > 20, `${requests} requests saw ${storesSeen} stores`);
});

test('a handler that asks the registry afresh after each await does see torn requests', () => {
  const { replaced, torn } = replaceUnderLoad('--control');
  assert.is(replaced, 1000);
  assert.ok(torn > 100, `${torn} torn requests`);
});

test.run();
