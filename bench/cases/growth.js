// Ten times the work. Each process first does a small run in another container, since cold code
// would inflate the smaller size and hide the growth. Memory is what survives a full collection.
import assert from 'node:assert/strict';
import { liveHeap, timeOf } from '../harness/meters.js';
import { range, sized } from '../harness/settings.js';
import { buildComponents, importWoven, newContainer } from '../projects/components.js';
import * as peers from './peers.js';

const SMALL = sized(10_000, 20);
const SIZES = { '10,000': SMALL, '100,000': SMALL * 10 };

/** Creates the consumers first, so that the last registration brings the whole chain up. */
export function createChain(container, { ChainLink }, length) {
  for (let index = length; index > 0; index--) {
    container.create(ChainLink, {
      'instance.name': `link${index}`,
      'requires.from': { previous: `link${index - 1}` },
    });
  }
  container.register('bench#Link', { depth: () => 0 }, { 'service.pid': 'link0' });
  assert.equal(container.instance(`link${length}`).object.depth(), length);
}

function fillAggregate(container, { Collector, StepAdder }, providers) {
  const collector = container.create(Collector);
  for (let index = 0; index < providers; index++) container.create(StepAdder);
  assert.equal(collector.object.total(), providers);
}

const growing = (fill) => async (size) => {
  const woven = { ...(await importWoven('calls')), ...(await importWoven('growth')) };
  const [rehearsal, container] = [await newContainer(), await newContainer()];
  fill(rehearsal, woven, SMALL);
  const before = await liveHeap();
  const time = await timeOf(() => (fill(container, woven, size), container.settled()));
  const memory = (await liveHeap()) - before;
  // Using both here keeps them alive through both readings of the heap.
  await Promise.all([rehearsal.settled(), container.settled()]);
  return { time, memory };
};

const tenfold = (subject) =>
  ['time', 'memory'].map((figure) => ({
    title: `${subject}: ${figure} for 100,000, against 10,000`,
    value: (of) => of('ipojo, 100,000', figure) / of('ipojo, 10,000', figure),
    atMost: 15,
  }));

const after = (previous) => ({ depth: previous.depth + 1 });

/** The peers get the shorter chain only, as singleton factories, to show whether they finish it. */
const peerChain = (setUp) => async (length) => {
  const { addLink, finish } = await setUp();
  const time = await timeOf(async () => {
    for (const index of range(length).reverse()) addLink(`link${index + 1}`, `link${index}`);
    assert.equal((await finish({ depth: 0 }, `link${length}`)).depth, length);
  });
  return { time };
};

const peerChains = {
  InversifyJS: peerChain(async () => {
    const container = await peers.newInversify({ defaultScope: 'Singleton' });
    return {
      addLink: (name, previous) => container.bind(name).toResolvedValue(after, [previous]),
      finish(first, last) {
        container.bind('link0').toConstantValue(first);
        return container.get(last);
      },
    };
  }),
  tsyringe: peerChain(async () => {
    const { container, instanceCachingFactory } = await peers.importTsyringe();
    return {
      addLink(name, previous) {
        const useFactory = instanceCachingFactory((scope) => after(scope.resolve(previous)));
        container.register(name, { useFactory });
      },
      finish: (first, last) => container.register('link0', { useValue: first }).resolve(last),
    };
  }),
  awilix: peerChain(async () => {
    const { asFunction, asValue, createContainer } = await import('awilix');
    const container = createContainer(); // The classic mode cannot take computed names.
    return {
      addLink: (name, previous) =>
        container.register(name, asFunction((cradle) => after(cradle[previous])).singleton()),
      finish: (first, last) => container.register('link0', asValue(first)).resolve(last),
    };
  }),
  Cordis: peerChain(async () => {
    const root = await peers.newCordis();
    return {
      addLink: (name, previous) =>
        root.inject([previous], (context) => void context.set(name, after(context[previous]))),
      async finish(first, last) {
        root.set('link0', first);
        await root.lifecycle.flush();
        return root.get(last);
      },
    };
  }),
};

// The instances share one class and one specification, and each picks its provider by `from`.
// Creating, validating and constructing them is timed. Taking them down is not.
export const chain = {
  prepare: buildComponents,
  rounds: 5,
  contenders: {
    ...peers.inVariants({ ipojo: growing(createChain) }, SIZES),
    ...peers.inVariants(peerChains, { '10,000': SMALL }),
  },
  targets: tenfold('A chain of instances'),
};

// The consumer of an array exists first. Provider instances arrive one by one, then it calls them all.
export const aggregate = {
  prepare: buildComponents,
  rounds: 5,
  contenders: peers.inVariants({ ipojo: growing(fillAggregate) }, SIZES),
  targets: tenfold('An aggregate filled with providers'),
};
