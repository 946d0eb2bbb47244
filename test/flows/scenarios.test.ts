import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import {
  BACK_ENDS,
  build,
  copyProject,
  importBuilt,
  rebuildFromText,
  writeFiles,
} from '../support/project.js';

// ES2015 has neither async functions nor `for await`, so the compiler's helpers stand in for both.
for (const target of ['ES2022', 'ES2015']) {
  for (const backEnd of BACK_ENDS) {
    const directory = copyProject('flows');
    const { compilerOptions } = JSON.parse(readFileSync(`${directory}/tsconfig.json`, 'utf8'));
    writeFiles(directory, {
      'tsconfig.json': {
        compilerOptions: { ...compilerOptions, target },
        files: ['src/scenarios.ts'],
      },
    });
    build(directory);
    if (backEnd === 'text') rebuildFromText(directory);
    const { scenarios, play } = await importBuilt(directory, 'dist/scenarios.js');
    for (const name of Object.keys(scenarios))
      test(`${target}, ${backEnd}: ${name}`, () => play(name));
  }
}

test.run();
