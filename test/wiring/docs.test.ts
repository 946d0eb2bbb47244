import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ipojoc, IPOJOC, succeed } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { build, createProject } from '../support/project.js';

const blocks = Object.fromEntries(
  codeBlocks('docs/wiring.md').map(({ label, code }) => [label, code]),
);
const cwd = createProject(
  { 'src/app.ts': blocks['src/app.ts'], 'src/main.ts': blocks['src/main.ts'] },
  { types: ['node'] },
);
build(cwd);

for (const command of ['check', 'why editor']) {
  test(`ipojoc ${command} prints what the page shows`, () => {
    assert.fixture(ipojoc(cwd, ...command.split(' '), 'dist').output, blocks[`ipojoc ${command}`]);
  });
}

test('ipojo/why gives the same explanation', () => {
  const expected = blocks['ipojoc why editor'].replace(/ \(src.*/g, '');
  assert.fixture(succeed(process.execPath, ['dist/main.js'], { cwd }), expected);
});

test("the console's commands mend the application", () => {
  const input = blocks['ipojoc run --console'];
  const output = succeed(process.execPath, [IPOJOC, 'run', '--console'], { cwd, input });
  assert.match(output, /^editor +Editor +valid$/m);
});

test.run();
