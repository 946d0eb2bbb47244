import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { succeed } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { build, createProject } from '../support/project.js';

test('the tests on the testing page compile and pass', () => {
  const files = codeBlocks('docs/testing.md').map(({ label, code }) => [label, code]);
  const cwd = createProject(Object.fromEntries(files), { types: ['node'] });
  build(cwd);
  const args = ['--test', '--test-reporter=tap', 'dist/plain.test.js', 'dist/running.test.js'];
  assert.match(succeed(process.execPath, args, { cwd }), '# pass 2');
});

test.run();
