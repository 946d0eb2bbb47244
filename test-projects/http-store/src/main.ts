// Replaces the store again and again under load, and prints what the clients saw.
import { Container, spec, type ComponentInstance } from 'ipojo';
import { load } from 'ipojo/node';
import { runClients } from './clients.js';
import { unpinnedHandler } from './control.js';
import { FileStore } from './file-store.js';
import type { Handler } from './handler.js';
import { ledger } from './ledger.js';
import type { Server } from './server.js';
import type { Store } from './store.js';

const CLIENTS = 200;
const REPLACEMENTS = 1000;
const REQUESTS_PER_STORE = 10;

const container = new Container({ drainTimeout: 120_000 });
await load(container, new URL('.', import.meta.url));
await container.settled();

if (process.argv.includes('--control')) {
  container.register(spec<Handler>(), unpinnedHandler(container), { 'service.ranking': -1 });
  await container.instance('handler')!.dispose();
}

// As soon as a new store is open, the one before it goes.
let current: ComponentInstance = container.instance('store')!;
let replaced = 0;
container.listen(spec<Store>(), ({ type, reference }) => {
  if (type !== 'registered') return;
  void current.dispose();
  current = container.instance(reference.getProperty('instance.name') as string)!;
  replaced++;
});

let answered = 0;
let created = 0;
const storesSeen = new Set<string>();
const totals = await runClients(container.instance<Server>('server')!.object!.url, {
  clients: CLIENTS,
  mostRequests: 50_000,
  mostSeconds: 120,
  isDone: () => replaced === REPLACEMENTS,
  afterRequest(answer) {
    for (const store of answer?.stores ?? []) storesSeen.add(store);
    if (++answered % REQUESTS_PER_STORE || created === REPLACEMENTS) return;
    container.create(FileStore, { 'instance.name': `store-${++created}` });
  },
});

await container.settled();
const summary = { clients: CLIENTS, replaced, ...totals, storesSeen: storesSeen.size, ...ledger };
console.log(JSON.stringify(summary, null, 2));
await container.stop();
