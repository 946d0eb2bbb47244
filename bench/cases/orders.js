// Requests to test-projects/orders, against the same source wired by hand. The server is a process
// of its own, and gets more requests than it can answer. It logs nothing, which would hide ipojo's
// share. The route without the database shows the most that ipojo can cost this application.
//
// The machine drifts by more than the two differ. So both servers run side by side and take short
// bursts in turn, and a round gives the median ratio of its pairs of bursts.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { median, timeOf } from '../harness/meters.js';
import { range, sized } from '../harness/settings.js';
import { inWorkspace } from '../harness/workspace.js';

const CONNECTIONS = 10;
const WARM_UP_BURSTS = sized(20, 1);
const BURSTS = sized(41, 1);
const ENVIRONMENT = { HOST: '127.0.0.1', PORT: '0', DATABASE_URL: '', LOG_LEVEL: 'warn' };

const PLACE = {
  method: 'POST',
  path: '/orders',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ customer: 'Ann', items: [{ product: 'tea', quantity: 2 }] }),
};
const FIND = { path: '/orders/1' };

const variants = {
  'placing and finding orders': { requests: [PLACE, FIND, FIND, FIND], amount: sized(200, 40) },
  'a route without the database': {
    requests: [{ path: '/discount' }],
    amount: sized(5000, 40),
    pipelining: sized(10, 1),
  },
};

async function serve(script, load) {
  const { default: autocannon } = await import('autocannon');
  const env = { ...process.env, ...ENVIRONMENT };
  const execArgv = process.execArgv.filter((flag) => flag.startsWith('--cpu-prof'));
  const server = fork(script, { cwd: inWorkspace('orders/app'), env, execArgv });
  const [port] = await once(server, 'message');
  const url = `http://127.0.0.1:${port}`;
  assert.equal((await fetch(url + PLACE.path, PLACE)).status, 201);

  /** The time of one request. */
  async function burst() {
    const options = { url, connections: CONNECTIONS, sampleInt: 1, timeout: 120, ...load };
    let result;
    const time = await timeOf(async () => (result = await autocannon(options)));
    assert.deepEqual([result.errors, result.non2xx], [0, 0]);
    return time / result['2xx'];
  }
  return { burst, times: [], stop: () => server.disconnect() };
}

const against = (script, load) => async () => {
  const servers = await Promise.all([serve(script, load), serve('by-hand.js', load)]);
  for (const turn of range(WARM_UP_BURSTS + BURSTS)) {
    for (const { burst, times } of turn % 2 ? servers : servers.toReversed()) {
      const time = await burst();
      if (turn >= WARM_UP_BURSTS) times.push(time);
    }
  }
  for (const { stop } of servers) stop();
  const [own, byHand] = servers.map(({ times }) => times);
  return { ratio: median(own.map((time, index) => byHand[index] / time)), time: median(own) };
};

const [WITH_DATABASE, WITHOUT] = Object.keys(variants);
const CONTROL = 'by hand against itself, which shows the noise';

const contenders = {
  [WITH_DATABASE]: against('by-ipojo.js', variants[WITH_DATABASE]),
  [WITHOUT]: against('by-ipojo.js', variants[WITHOUT]),
  [CONTROL]: against('by-hand.js', variants[WITH_DATABASE]),
};

export const orders = {
  prepare: async () => (await import('../projects/orders.js')).buildOrders(),
  rounds: 5,
  contenders,
  targets: Object.keys(contenders).map((label) => ({
    title: `Requests per second against wiring by hand: ${label}`,
    value: (of) => of(label, 'ratio'),
    atLeast: label === WITH_DATABASE ? 0.97 : undefined,
  })),
};
