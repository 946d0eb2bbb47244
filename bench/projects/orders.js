// test-projects/orders twice: as ipojo builds it, and without its decorators, wired by hand.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { runNode } from '../harness/processes.js';
import { IPOJOC, ROOT } from '../harness/settings.js';
import { inWorkspace, writeProject } from '../harness/workspace.js';

const ORDERS = join(ROOT, 'test-projects/orders');
const read = (path) => readFileSync(join(ORDERS, path), 'utf8');

const BY_IPOJO = `
  import { Container } from 'ipojo';
  import { load } from 'ipojo/node';
  const container = new Container();
  await load(container, 'dist');
  await container.instance('happy-hour').stop();
  await container.settled();
  const web = container.instance('web').object;`;

const BY_HAND = `
  import { Api } from './plain/api.js';
  import { Checkout } from './plain/checkout.js';
  import { Database } from './plain/database.js';
  import { Embedded } from './plain/embedded.js';
  import { LinesCsv, OrdersCsv } from './plain/exports.js';
  import { Logging } from './plain/logging.js';
  import { Lines, Orders } from './plain/repositories.js';
  import { Web } from './plain/web.js';
  const wire = (type, fields) => Object.assign(new type(), fields);
  const logging = new Logging();
  logging.open();
  const { log } = logging;
  const database = wire(Database, { embedded: new Embedded(), log });
  await database.open();
  const { db } = database;
  const orders = wire(Orders, { db });
  const api = wire(Api, {
    log,
    orders,
    checkout: wire(Checkout, { db, log }),
    ordersCsv: wire(OrdersCsv, { rows: orders }),
    linesCsv: wire(LinesCsv, { rows: wire(Lines, { db }) }),
  });
  await api.build();
  const web = wire(Web, { app: api.app, log });
  await web.listen();`;

/** A server says its port. */
const REPORTING = `
  process.on('disconnect', () => process.exit());
  process.send(web.server.address().port);`;

function withoutIpojo(source) {
  const plain = source
    .replace(/^import \{[^}]*\} from 'ipojo';$/m, '')
    .replace(/^( *)@[A-Z]\w*(\(.*\))?/gm, '$1')
    .replace(/^.*\bhold\(\).*$/m, '');
  return ts.transpile(plain, { target: 'ES2022', module: 'ES2022' });
}

export function buildOrders() {
  if (!existsSync(join(ORDERS, 'node_modules/.package-lock.json')))
    execSync('npm ci --prefer-offline --no-audit --no-fund', { cwd: ORDERS });
  const sources = readdirSync(join(ORDERS, 'src')).flatMap((file) => [
    [`app/src/${file}`, read(`src/${file}`)],
    [`app/plain/${file.replace(/ts$/, 'js')}`, withoutIpojo(read(`src/${file}`))],
  ]);
  writeProject('orders', {
    ...Object.fromEntries(sources),
    'app/package.json': read('package.json'),
    'app/tsconfig.json': read('tsconfig.json'),
    'app/by-ipojo.js': BY_IPOJO + REPORTING,
    'app/by-hand.js': BY_HAND + REPORTING,
  });
  symlinkSync(join(ORDERS, 'node_modules'), inWorkspace('orders/app/node_modules'), 'junction');
  runNode([IPOJOC, 'build'], inWorkspace('orders/app'));
}
