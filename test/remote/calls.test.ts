// Cancelling, streams, and what a link refuses.
import { EventEmitter, on, once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { Container, ServiceUnavailableError } from 'ipojo';
import { bridge, overPort, remote } from 'ipojo/remote';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  cleanUp,
  failureOf,
  gate,
  imported,
  listed,
  overChannel,
  PATIENT,
  until,
} from './support.js';

test.after.each(cleanUp);

test('a signal cancels the call on both sides, also from within options', async () => {
  const signals = [];
  const { service } = await imported({
    async wait(options) {
      signals.push(options.signal ?? options);
      await once(signals.at(-1), 'abort');
    },
  });
  for (const argument of [(signal) => signal, (signal) => ({ signal })]) {
    const controller = new AbortController();
    const call = service.wait(argument(controller.signal));
    const there = await until(() => signals.pop());
    const reason = new RangeError('Enough');
    controller.abort(reason);
    assert.is(await failureOf(call), reason);
    await until(() => there.aborted);
    assert.is(there.reason.message, 'Enough');
  }
});

test('a call whose signal has fired is not sent', async () => {
  let calls = 0;
  const { service } = await imported({ count: async () => ++calls });
  assert.is((await failureOf(service.count(AbortSignal.abort()))).name, 'AbortError');
  assert.is(await service.count(), 1);
});

test('a stream yields only what is asked for, and closes when its reader leaves', async () => {
  const log = [];
  const { service } = await imported({
    async *count(from) {
      try {
        for (let next = from; ; next++) yield log.push(next) && next;
      } finally {
        log.push('closed');
      }
    },
    async sync() {},
  });
  for await (const number of service.count(5)) {
    await service.sync();
    assert.is(log.at(-1), number);
    if (number === 7) break;
  }
  assert.equal(log, [5, 6, 7, 'closed']);
});

test('a stream is a whole generator', async () => {
  const { service } = await imported({
    async *talk() {
      const heard = yield undefined;
      try {
        yield heard;
      } catch (error) {
        return error.message;
      }
    },
    async *fail() {
      yield 1;
      throw new RangeError('Broken');
    },
  });
  const talk = service.talk();
  assert.equal(await Promise.all([talk.next(), talk.next(3n), talk.throw(new Error('Stop'))]), [
    { done: false, value: undefined },
    { done: false, value: 3n },
    { done: true, value: 'Stop' },
  ]);
  assert.equal(await talk.next(), { done: true, value: undefined });
  const failing = service.fail();
  await failing.next();
  assert.instance(await failureOf(failing.next()), RangeError);
});

test('a stream begins at its call, and a signal ends a pending step', async () => {
  const emitter = new EventEmitter();
  const { service } = await imported(
    {
      events: (signal) => on(emitter, 'news', { signal }),
      tell: async (it) => emitter.emit('news', it),
    },
    { listed: listed('test#Service', 'events*', 'tell') },
  );
  const controller = new AbortController();
  const events = service.events(controller.signal);
  await service.tell('first');
  assert.equal((await events.next()).value, ['first']);
  const waiting = events.next();
  await setImmediate();
  controller.abort();
  assert.is((await failureOf(waiting)).name, 'AbortError');
  await until(() => emitter.listenerCount('news') === 0);
});

test('a stream that is dropped is closed', async () => {
  let isClosed = false;
  const { service } = await imported({
    async *forever() {
      try {
        for (;;) yield 1;
      } finally {
        isClosed = true;
      }
    },
  });
  await service.forever().next();
  await until(() => (globalThis.gc(), isClosed));
});

test('only listed specifications and their declared methods can be called', async () => {
  const names = ['hidden', '__proto__', 'constructor', 'toString', 'watch', 'get'];
  const { provider, consumer } = await overChannel([listed('test#Store', 'get', 'watch*')], {
    consumer: { imports: [listed('test#Store', ...names), listed('test#Admin', 'hidden')] },
  });
  let leaks = 0;
  const object = { get: async () => 'value', hidden: async () => ++leaks, watch: () => ++leaks };
  provider.container.register(['test#Store', 'test#Admin'], object);
  await provider.link.settled();
  assert.is(consumer.container.get('test#Admin'), undefined);
  const store = consumer.container.get('test#Store');
  for (const name of names.slice(0, -1)) {
    assert.is(
      (await failureOf(store[name]())).message,
      `test#Store on "provider" declares no method "${name}" that returns a promise`,
    );
  }
  assert.equal([await store.get(), leaks], ['value', 0]);
});

test('an optional method is there if the provider has it and declares it', async () => {
  const store = (...methods) => ({ ...listed('test#Store', ...methods), optional: methods });
  const { provider, consumer } = await overChannel([store('flush', 'compact')], {
    consumer: { imports: [store('flush', 'compact', 'newer')] },
  });
  provider.container.register('test#Store', { flush: async () => 'flushed', newer: async () => 1 });
  await provider.link.settled();
  const { flush, ...others } = consumer.container.get('test#Store');
  assert.equal([await flush(), others], ['flushed', {}]);
});

test('several links share a channel without disturbing each other', async () => {
  const warnings = [];
  const peers = await Promise.all(
    ['a', 'b', 'c'].map(async (name) => {
      const channel = new BroadcastChannel('peers');
      const container = new Container({ onWarning: (text) => warnings.push(text) });
      container.register('test#Peer', { name: async () => name });
      const events = [];
      container.listen('test#Peer', ({ type }) => events.push(type));
      const both = [listed('test#Peer', 'name')];
      const options = { exports: both, imports: both, peerTimeout: PATIENT };
      return {
        channel,
        container,
        events,
        link: await bridge(container, overPort(channel), options),
      };
    }),
  );
  try {
    for (const { container, events } of peers) {
      await until(() => container.getAll('test#Peer').length === 3, 20_000);
      const names = await Promise.all(container.getAll('test#Peer').map((peer) => peer.name()));
      assert.equal(
        [names.sort(), events],
        [
          ['a', 'b', 'c'],
          ['registered', 'registered'],
        ],
      );
    }
    for (const { link } of peers) await link.close();
    assert.equal(warnings, []);
  } finally {
    for (const { channel } of peers) channel.close();
  }
});

test('malformed messages are refused while a call is under way', async () => {
  const slow = gate();
  const { service, port, provider } = await imported({ slow: () => slow });
  const call = service.slow();
  const head = '{"ipojo":1,"from":"a","session":"b","index":0';
  for (const message of [
    ...[null, 7, 'not ours', { text: 5 }],
    '{"ipojo":1,"type":"ca',
    '{"ipojo":1,"from":"a","type":"__proto__"}',
    '{"ipojo":1,"from":"a.>","type":"importing"}',
    `${head},"type":"call","call":-1}`,
    '{"ipojo":2,"from":"a","type":"importing"}',
    '{"ipojo":2,"from":"a","type":"importing"}',
  ]) {
    port.postMessage(message);
  }
  slow.open('done');
  assert.equal([await call, await service.slow()], ['done', 'done']);
  assert.equal(
    provider.warnings.map((text) => text.replace('Link "provider": Refused a message: ', '')),
    [
      'it is not JSON.',
      'its type is unknown.',
      'its sender has no address.',
      'its "call" is malformed.',
      'its sender speaks version 2 of the protocol, and this link version 1.',
    ],
  );
});

test('malformed arguments fail their call alone, and set no prototype', async () => {
  let replacement;
  const tap = (text, post) =>
    post(replacement ? text.replace('"json":[]', () => replacement) : text);
  const { service } = await imported({ count: async (...args) => args.length }, { tap });
  for (const rich of [
    '[[1],{"__proto__":2},{"isAdmin":3},true]',
    '[[1],["Function",2],"process.exit()"]',
    '[[1],["Bytes",2],[3,4,5],"Uint8Array",0,1e9]',
    '[[-7,4000000000]]',
    '[{}]',
    'no',
  ]) {
    replacement = `"rich":${JSON.stringify(rich)}`;
    assert.is(
      (await failureOf(service.count())).message,
      'The arguments of the call are malformed',
    );
  }
  for (const patches of [
    '[["undefined","toString","__proto__",0]]',
    '[["Date","isAdmin",0]]',
    '[["Date","length"]]',
    '[["Function",0]]',
    '7',
  ]) {
    replacement = `"json":[{}],"patches":${patches}`;
    assert.match((await failureOf(service.count())).message, 'are malformed');
  }
  assert.type({}.toString, 'function');
  replacement = undefined;
  assert.is(await service.count(1, 2), 2);
});

test('a call that comes twice runs once', async () => {
  let calls = 0;
  const tap = (text, post) => [post(text), text.includes('"call"') && post(text)];
  const { service } = await imported({ count: async () => ++calls }, { tap });
  assert.equal([await service.count(), await service.count()], [1, 2]);
});

test('a closed port rejects the calls under way, and cancels them', async () => {
  let there;
  const { service, port, consumer } = await imported({
    wait: (signal) => once((there = signal), 'abort'),
  });
  const call = service.wait(new AbortController().signal);
  await until(() => there);
  port.close();
  const error = await failureOf(call);
  assert.instance(error, ServiceUnavailableError);
  assert.match(error.message, 'test#Service on "provider" is unavailable');
  assert.instance(await failureOf(service.wait()), ServiceUnavailableError);
  assert.is(consumer.container.get('test#Service'), undefined);
  await until(() => there.aborted);
});

test('mistakes in setting up say what to write', async () => {
  const transport = overPort({ postMessage: assert.unreachable });
  const container = new Container();
  const refusal = async (...args) => (await failureOf(bridge(...args))).message;
  assert.throws(remote, /remote\(\) was not compiled/);
  assert.throws(() => overPort(undefined), /takes a MessagePort/);
  assert.match(await refusal(container, {}), 'overPort(port)');
  for (const faulty of ['app#Store', null, { specification: 'a', methods: { get: 'async' } }])
    assert.match(await refusal(container, transport, { imports: [faulty] }), 'remote<Store>()');
  assert.match(await refusal(container, transport, { peerTimeout: NaN }), 'peerTimeout');
});

test.run();
