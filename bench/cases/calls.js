// What a call costs once everything is wired. Set-up and warm-up are not timed. The service does one
// addition, so the ratios are the worst that a real method can see.
import assert from 'node:assert/strict';
import { timeEach } from '../harness/meters.js';
import { range, sized } from '../harness/settings.js';
import { buildComponents, COPIES, importWoven, newContainer } from '../projects/components.js';

const CONSUMERS = 16;
const WARM_UP_BATCHES = sized(100, 1);
let container;

async function wovenCallers(copy = 0) {
  const woven = await importWoven(`calls${copy}`);
  container ??= await newContainer();
  container.create(woven[`StepAdder${copy}`]);
  return range(CONSUMERS).map(() => container.create(woven[`Caller${copy}`]).object);
}

// A module imported under another query is a separate copy, with classes and call sites of its own.
async function baselineCallers(name, copy) {
  const { StepAdder } = await import(`../baselines/plain.js?${copy}`);
  const { Caller } = await import(`../baselines/${name}.js?${copy}`);
  const adder = new StepAdder();
  return range(CONSUMERS).map(() => new Caller(adder));
}

const plainCallers = (copy = 0) => baselineCallers('plain', copy);
const storageCallers = (copy = 0) => baselineCallers('async-local-storage', copy);

/**
 * Each class gets a loop of its own. One shared loop would be megamorphic, which would slow the
 * baseline and flatter the ratio. This way only the call sites inside the runtime see many classes.
 */
function calling(loopName, makeObjects, classes = 1) {
  return async () => {
    const groups = [];
    for (const copy of range(classes)) {
      const loops = await import(`./loops.js?${copy}`);
      groups.push({ loop: loops[loopName], objects: await makeObjects(copy) });
    }
    const batch = async (count) => {
      for (const { loop, objects } of groups) assert.equal(await loop(objects, count), count);
    };
    // The optimiser counts calls, so a warm-up by time alone would leave 50 classes cold.
    for (let i = 0; i < WARM_UP_BATCHES; i++) await batch(2000);
    return { time: (await timeEach(batch)) / classes };
  };
}

const MANY = '50 classes';

// Each call starts and ends a flow. A method that reads its service twice is shown too, for the
// cost of a read that is already pinned.
export const syncCall = {
  prepare: buildComponents,
  rounds: 9,
  contenders: {
    plain: calling('once', plainCallers),
    ipojo: calling('once', wovenCallers),
    AsyncLocalStorage: calling('once', storageCallers),
    [`plain, ${MANY}`]: calling('once', plainCallers, COPIES),
    [`ipojo, ${MANY}`]: calling('once', wovenCallers, COPIES),
    'plain, two calls': calling('twice', plainCallers),
    'ipojo, two calls': calling('twice', wovenCallers),
    [`ipojo, two calls, ${MANY}`]: calling('twice', wovenCallers, COPIES),
  },
  targets: [
    {
      title: 'Synchronous method calling one service, against a plain field',
      value: (of) => of('ipojo') / of('plain'),
      atMost: 3,
    },
    {
      title: 'The same: times faster than `AsyncLocalStorage`',
      value: (of) => of('AsyncLocalStorage') / of('ipojo'),
      atLeast: 8,
    },
    {
      title: `The ratio to a plain field with ${MANY}, against that with one`,
      value: (of) => of(`ipojo, ${MANY}`) / of(`plain, ${MANY}`) / (of('ipojo') / of('plain')),
      atMost: 1.5,
    },
    {
      title: 'Synchronous method calling its service twice, against a plain field',
      value: (of) => of('ipojo, two calls') / of('plain, two calls'),
    },
  ],
};

// One call at a time, awaited by a caller outside any flow. That caller's await is in every figure.
export const asyncCall = {
  prepare: buildComponents,
  rounds: 9,
  contenders: {
    plain: calling('later', plainCallers),
    ipojo: calling('later', wovenCallers),
    AsyncLocalStorage: calling('later', storageCallers),
    'plain, going on': calling('afterwards', plainCallers),
    'ipojo, going on': calling('afterwards', wovenCallers),
  },
  targets: [
    {
      title: 'Async method with one await, against a plain field',
      value: (of) => of('ipojo') / of('plain'),
      atMost: 1.4,
    },
    {
      title: 'The same with code after the await, which must resume the flow',
      value: (of) => of('ipojo, going on') / of('plain, going on'),
      atMost: 1.4,
    },
  ],
};

function beside(makeCallers) {
  return async () => {
    const { countTo } = await importWoven('unrelated');
    const [caller] = await makeCallers();
    let resume;
    const suspended = caller.around(new Promise((resolve) => (resume = resolve)));
    const time = await timeEach(async (count) => assert.equal(await countTo(count), count));
    resume();
    assert.equal(await suspended, 2);
    return { time };
  };
}

// Async code that uses no service, built by ipojoc, while a consumer's call is suspended. The plain
// process never loads the runtime. The target is close to the noise, hence the many rounds.
export const unrelatedAsync = {
  prepare: buildComponents,
  rounds: 41,
  contenders: {
    plain: beside(plainCallers),
    ipojo: beside(wovenCallers),
    AsyncLocalStorage: beside(storageCallers),
  },
  targets: [
    {
      title: 'Unrelated async code, against a process without ipojo',
      value: (of) => of('ipojo') / of('plain'),
      atMost: 1.02,
    },
  ],
};

const eachOf = (makeCallers, pick) => async () => (await makeCallers()).map(pick);

// Code outside any flow calls what a component handed out. The `Proxy` is the cheapest that can
// follow a provider: one trap, with no pinning and no bound functions.
export const proxyCall = {
  prepare: buildComponents,
  rounds: 9,
  contenders: {
    plain: calling(
      'add',
      eachOf(plainCallers, (caller) => caller.adder),
    ),
    ipojo: calling(
      'add',
      eachOf(wovenCallers, (caller) => caller.handOut()),
    ),
    Proxy: calling('add', eachOf(plainCallers, forwardingProxy)),
  },
  targets: [
    {
      title: 'Call through a handed-out smart proxy: times faster than `Proxy`',
      value: (of) => of('Proxy') / of('ipojo'),
      atLeast: 3,
    },
  ],
};

function forwardingProxy(caller) {
  return new Proxy({}, { get: (_, key) => caller.adder[key] });
}
