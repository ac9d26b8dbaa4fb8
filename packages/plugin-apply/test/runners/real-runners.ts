import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import pg from 'pg';

const silent = { info() {}, warn() {}, error() {} };

async function withClient(url, work) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

const drizzleOf = (name) => async (dir, url) => {
  const require = createRequire(import.meta.url);
  const [{ drizzle }, { migrate }] = [require(`${name}/node-postgres`), require(`${name}/node-postgres/migrator`)];
  await withClient(url, (client) => migrate(drizzle({ client }), { migrationsFolder: dir }));
};

async function dbmate(command, dir, url) {
  const { resolveBinary } = await import('dbmate');
  const target = new URL(url);
  target.searchParams.set('sslmode', 'disable');
  await promisify(execFile)(resolveBinary(), ['--url', target.href, '-d', dir, '--no-dump-schema', command]);
}

async function nodePgMigrate(direction, dir, url) {
  const { runner } = await import('node-pg-migrate');
  // These are the defaults of its command.
  const options = { dir, direction, migrationsTable: 'pgmigrations', singleTransaction: true, logger: silent };
  await withClient(url, (dbClient) => runner({ ...options, dbClient }));
}

/** In a process of its own: it leaves a pool open, and ends the process when that pool's database is dropped. */
async function graphileMigrate(dir, url) {
  const script = `require(process.argv[1])
    .migrate({ connectionString: process.argv[2], migrationsFolder: process.argv[3] })
    .then(() => process.exit(0));`;
  const library = createRequire(import.meta.url).resolve('graphile-migrate');
  await promisify(execFile)(process.execPath, ['-e', script, library, url, dir]);
}

/** The programs from npm. `start` is a folder that tells sbt which generation of files to write. */
export const REAL_RUNNERS = [
  { name: 'drizzle-orm 0', layout: 'drizzle', up: drizzleOf('drizzle-orm') },
  {
    name: 'drizzle-orm 1',
    layout: 'drizzle',
    up: drizzleOf('drizzle-orm-1'),
    start: { '20200101000000_start/migration.sql': 'select 1;' },
  },
  {
    name: 'dbmate',
    layout: 'dbmate',
    up: (dir, url) => dbmate('migrate', dir, url),
    down: (dir, url) => dbmate('rollback', dir, url),
  },
  {
    name: 'node-pg-migrate',
    layout: 'node-pg-migrate',
    up: (dir, url) => nodePgMigrate('up', dir, url),
    down: (dir, url) => nodePgMigrate('down', dir, url),
  },
  { name: 'graphile-migrate', layout: 'graphile-migrate', up: graphileMigrate },
];
