// Runs one contender of one case in this process, and prints its figures as a line of JSON.
//   node --expose-gc [--cpu-prof] bench/contender.js CASE CONTENDER [--smoke]
import { cases } from './cases/index.js';

const [caseName, contenderName] = process.argv.slice(2);

function choose(choices, name) {
  if (Object.hasOwn(choices, name)) return choices[name];
  console.error(`Choose one of:\n  ${Object.keys(choices).join('\n  ')}`);
  process.exit(1);
}

const contender = choose(choose(cases, caseName).contenders, contenderName);
console.log(JSON.stringify(await contender()));
