// docs/plugins.md, followed to the letter in an empty folder outside the checkout.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { succeed } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { tarball } from '../support/packed.js';
import { writeFiles } from '../support/project.js';
import { freshFolder, until } from './support.js';

const cwd = freshFolder();
const env = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', NO_COLOR: '1' };
const shell = (command) =>
  succeed('sh', ['-c', command.replace(/path\/to\/\S+\.tgz/, tarball())], { cwd, env });

/** The second terminal. It has a process group of its own, since npx passes no signal on. */
function startHost(command) {
  const child = spawn('sh', ['-c', command], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
  });
  const host = {
    stdout: '',
    stderr: '',
    ended: once(child, 'close'),
    stop: () => child.exitCode ?? process.kill(-child.pid),
  };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (host[name] += text));
  return host;
}

test('docs/plugins.md leads from nothing to an upgraded plugin', async () => {
  let host;
  let expected = '';
  try {
    for (const { language, label, code } of codeBlocks('docs/plugins.md')) {
      if (label === 'host' && language === 'sh') {
        host = startHost(code);
        await until(() => /Running|error/.test(host.stderr));
        assert.match(host.stderr, 'Running', host.stderr);
      } else if (label === 'host') {
        expected += code;
        await until(() => host.stdout.length >= expected.length);
        assert.is(host.stdout, expected);
      } else if (label) writeFiles(cwd, { [label]: code });
      else if (language === 'sh') shell(code);
      else {
        for (const [, command, output] of code.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
          const printed = shell(command);
          if (output) assert.is(printed, output);
        }
      }
    }
  } finally {
    host?.stop();
    await host?.ended;
  }
  assert.is(expected, 'Hello, world!\nGood morning, world!\n');
  assert.not.match(host.stderr, /warning|error/);
});

test.run();
