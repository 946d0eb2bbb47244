import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildReloadProject, playScenarios } from './reload-project.js';

for (const type of ['module', 'commonjs']) {
  const directory = buildReloadProject(type);
  for (const runtime of ['import', 'require']) {
    for (const [title, result] of Object.entries(playScenarios(directory, runtime))) {
      test(`"${type}" output, ${runtime}('ipojo/node'): ${title}`, () => assert.is(result, 'ok'));
    }
  }
}

test.run();
