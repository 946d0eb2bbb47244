import { test } from 'uvu';
import { errorCases } from './error-cases.js';
import { incrementalCases } from './incremental-cases.js';
import { outputCases } from './output-cases.js';
import { BUNDLED } from './support.js';
import { watchCases } from './watch-cases.js';

for (const cases of [outputCases, errorCases, incrementalCases, watchCases]) cases(BUNDLED);

test.run();
