// The main types of popular libraries. `make` builds the object, in which `lib` is the module, and
// `use` calls it as `it`. No client connects to anything.

const NOWHERE = `'/nonexistent/socket'`;

export const CASES = {
  Fastify: {
    from: 'fastify',
    type: 'lib.FastifyInstance',
    make: `lib.fastify().get('/', () => 'fastify')`,
    use: `(await it.inject('/')).body`,
    gives: 'fastify',
  },
  Express: {
    from: 'express',
    type: 'lib.Express',
    make: `lib.default()`,
    use: `[it.set('title', 'shop').get('title'), typeof it, it.locals.settings.title]`,
    gives: ['shop', 'function', 'shop'],
  },
  Koa: {
    from: 'koa',
    isDefault: true,
    type: 'lib',
    make: `new lib({ env: 'test' })`,
    use: `[it.toJSON().env, typeof it.use((_, next) => next()).callback()]`,
    gives: ['test', 'function'],
  },
  Hono: {
    from: 'hono',
    type: 'lib.Hono<{ Variables: { user: string } }>',
    make: `new lib.Hono<{ Variables: { user: string } }>().get('/', (c) => c.text('hono'))`,
    use: `(await it.request('/')).text()`,
    gives: 'hono',
  },
  Pg: {
    from: 'pg',
    type: 'lib.Pool',
    make: `new lib.Pool({ host: ${NOWHERE}, max: 3 })`,
    use: `[it.totalCount, it.options.max, it.listenerCount('error')]`,
    gives: [0, 3, 0],
  },
  Drizzle: {
    from: 'drizzle-orm/node-postgres',
    imports: `import * as schema from './schema.js';`,
    type: 'lib.NodePgDatabase<typeof schema>',
    make: `lib.drizzle.mock({ schema })`,
    use: `it.query.users.findMany().toSQL().sql`,
    gives: 'select "id", "name" from "users" "users"',
  },
  Knex: {
    from: 'knex',
    type: 'lib.Knex',
    make: `lib.default({ client: 'pg' })`,
    use: `[it('users').select('id').toString(), it.raw('select ?', [1]).toString()]`,
    gives: ['select "id" from "users"', 'select 1'],
  },
  Kysely: {
    from: 'kysely',
    type: 'lib.Kysely<{ users: { id: number } }>',
    make: `new lib.Kysely({ dialect: {
      createAdapter: () => new lib.PostgresAdapter(),
      createDriver: () => new lib.DummyDriver(),
      createIntrospector: (db) => new lib.PostgresIntrospector(db),
      createQueryCompiler: () => new lib.PostgresQueryCompiler(),
    } })`,
    use: `(async () => {
      const tenant = it.withSchema('tenant');
      const begun = await tenant.startTransaction().execute();
      await begun.commit().execute();
      const rows = await it.transaction().execute((tx) => tx.selectFrom('users').select('id').execute());
      return [rows, begun.isCommitted, tenant.selectFrom('users').selectAll().compile().sql];
    })()`,
    gives: [[], true, 'select * from "tenant"."users"'],
  },
  Mysql: {
    from: 'mysql2',
    type: 'lib.Pool',
    make: `lib.createPool({ socketPath: ${NOWHERE} })`,
    use: `[it.escapeId('a'), typeof it.promise]`,
    gives: ['`a`', 'function'],
  },
  MysqlPromises: {
    from: 'mysql2/promise',
    type: 'lib.Pool',
    make: `lib.createPool({ socketPath: ${NOWHERE} })`,
    use: `[it.escapeId('a'), typeof it.pool]`,
    gives: ['`a`', 'object'],
  },
  Mongo: {
    from: 'mongodb',
    type: 'lib.MongoClient',
    make: `new lib.MongoClient('mongodb://%2Fnonexistent%2Fmongo.sock/shop')`,
    use: `(async () => {
      const session = it.startSession();
      await session.endSession();
      return [it.db().collection('users').namespace, session.hasEnded];
    })()`,
    gives: ['shop.users', true],
  },
  Ioredis: {
    from: 'ioredis',
    type: 'lib.Redis',
    make: `new lib.Redis({ path: ${NOWHERE}, lazyConnect: true })`,
    use: `[it.status, it.pipeline().get('a').length]`,
    gives: ['wait', 1],
  },
  Redis: {
    from: 'redis',
    type: 'lib.RedisClientType',
    make: `lib.createClient({ socket: { path: ${NOWHERE}, tls: false } })`,
    use: `it.get('a').catch((error: Error) => [it.isOpen, error.message])`,
    gives: [false, 'The client is closed'],
  },
  Pino: {
    from: 'pino',
    type: 'lib.Logger',
    make: `lib.pino({ level: 'warn' })`,
    use: `[it.info('unseen') ?? it.level, it.child({ id: 1 }).bindings()]`,
    gives: ['warn', { id: 1 }],
  },
  Winston: {
    from: 'winston',
    type: 'lib.Logger',
    make: `lib.createLogger({ level: 'warn', silent: true })`,
    use: `[it.warn('unseen').level, it.child({ id: 1 }).isDebugEnabled(), it.child({}).child({}).info('unseen').level]`,
    gives: ['warn', false, 'warn'],
  },
  PQueue: {
    from: 'p-queue',
    type: 'lib.default',
    make: `new lib.default({ concurrency: 1 })`,
    use: `[await it.add(async () => 7), it.concurrency]`,
    gives: [7, 1],
  },
  Fastq: {
    from: 'fastq',
    type: 'lib.queueAsPromised<number, number>',
    make: `lib.promise(async (n: number) => n * 2, 1)`,
    use: `it.push(21)`,
    gives: 42,
  },
  Kafka: {
    from: 'kafkajs',
    type: 'lib.Producer',
    make: `new lib.Kafka({ brokers: [], logLevel: 0 }).producer()`,
    use: `[it.isIdempotent(), it.events.CONNECT]`,
    gives: [false, 'producer.connect'],
  },
  Axios: {
    from: 'axios',
    type: 'lib.AxiosInstance',
    make: `lib.default.create({
      adapter: async (config) => ({ data: config.url, status: 200, statusText: '', headers: {}, config }),
    })`,
    use: `[(await it('/called')).data, (await it.get('/got')).data]`,
    gives: ['/called', '/got'],
  },
  Lru: {
    from: 'lru-cache',
    type: 'lib.LRUCache<string, number>',
    make: `new lib.LRUCache({ max: 2 })`,
    use: `[it.set('a', 1).size, [...it]]`,
    gives: [1, [['a', 1]]],
  },
  Events: {
    from: 'node:events',
    type: 'lib.EventEmitter',
    make: `new lib.EventEmitter()`,
    use: `new Promise((resolve) => it.once('ping', resolve).emit('ping', 'pong'))`,
    gives: 'pong',
  },
  ...Object.fromEntries(
    ['net', 'tls', 'http', 'https'].map((name) => [
      `${name}Server`,
      {
        from: `node:${name}`,
        type: 'lib.Server',
        make: `lib.createServer().on('${name}', () => {})`,
        use: `[it.listenerCount('${name}'), it.address()]`,
        gives: [1, null],
      },
    ]),
  ),
};
