// The rules of flows and draining as scenarios. They use no test runner, so any runtime can play them.
import { play, scenarios } from './scenarios.js';

const failures: string[] = [];
for (const name of Object.keys(scenarios)) {
  await play(name).catch((error: unknown) => failures.push(`${name}: ${String(error)}`));
}
if (failures.length) throw new Error(failures.join('\n'));
console.log(`${Object.keys(scenarios).length} scenarios passed`);
