import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openProject } from '../src/index.js';
import { scratch } from './scratch.js';

const PG = 'create table t (id bigserial primary key, data jsonb);';
const PLAIN = 'create table t (id integer primary key);';
const history = (dir, sql = PG) => ({ [`${dir}/001_a.sql`]: sql, [`${dir}/002_b.sql`]: sql });
const repository = (...parts) => scratch(Object.assign({ '.git/HEAD': '' }, ...parts));
const found = (cwd) => openProject({ cwd }).sources().dir;

describe('the search for migrations', () => {
  it.each([
    [
      'a package of a monorepo',
      'packages/db/prisma/migrations',
      { 'packages/db/prisma/migrations/1_a/migration.sql': PLAIN },
    ],
    [
      'one dialect of several',
      'migrations/postgresql',
      ...['mysql', 'postgresql', 'sqlite'].map((name) => ({ [`migrations/${name}/2020-01-01_a/up.sql`]: PLAIN })),
    ],
    [
      'fixtures and examples',
      'srv/db/migrate',
      history('srv/db/migrate'),
      history('srv/testdata/migrations'),
      history('examples/a/supabase/migrations'),
      history('srv/db/migrations_old'),
    ],
    [
      'a usual place that is for SQLite',
      'api/migrations',
      history('migrations', 'create table t (id integer primary key autoincrement);'),
      history('api/migrations'),
    ],
    [
      'ClickHouse under a neutral name',
      'core/migrations',
      history('events/migrations', 'create table t (id UInt64) engine = MergeTree();'),
      history('core/migrations', PLAIN),
    ],
    [
      "Drizzle's own record of its dialect",
      'web/drizzle',
      history('app/drizzle', PLAIN),
      { 'app/drizzle/meta/_journal.json': '{ "dialect": "sqlite" }' },
      history('web/drizzle', PLAIN),
    ],
    [
      'an empty usual place',
      'crates/db/migrations',
      { 'supabase/migrations/.keep': '' },
      history('crates/db/migrations'),
    ],
    ['numbered scripts beside a history', 'backend/migrations', history('docker/init'), history('backend/migrations')],
    [
      "a runner's files under another name",
      'sql/schema',
      history('docker/init'),
      history('sql/schema', `-- +goose Up\n${PG}`),
    ],
    ['numbered scripts alone', 'scripts', history('scripts')],
    [
      'data migrations',
      'db/schema_migrations',
      history('db/data_migrations', 'update t set a = 1;'),
      history('db/schema_migrations'),
    ],
    [
      "Flyway's subfolders, in a Java package",
      'app/com/example/db',
      { 'app/com/example/db/v1/V1__a.sql': PG, 'app/com/example/db/v2/V2__b.sql': PG },
    ],
    ['a folder inside the history', 'api/migrations', history('api/migrations'), history('api/migrations/manual')],
    [
      'a service that is named after another database',
      'clickhouse-sync/store/migrations',
      history('clickhouse-sync/store/migrations'),
    ],
    [
      'plain SQL beside SQLite',
      'server/migrations',
      history('kv/migrations', PLAIN),
      history('sqlite/migrations'),
      history('server/migrations'),
    ],
    [
      "graphile-migrate's folders",
      'db/app/migrations',
      history('db/app/migrations/committed'),
      { 'db/app/migrations/current.sql': '' },
    ],
    [
      'dependencies',
      'api/migrations',
      history('api/migrations'),
      history('node_modules/x/migrations'),
      history('vendor/x/migrations'),
    ],
  ])('is not misled by %s', (_what, dir, ...files) => expect(found(repository(...files))).toBe(dir));

  it('leaves out what git ignores', () => {
    const cwd = scratch({ ...history('api/migrations'), ...history('bundle/migrations'), '.gitignore': 'bundle' });
    execFileSync('git', ['init', '--quiet'], { cwd });
    expect(found(cwd)).toBe('api/migrations');
  });

  it('names every history where there are several, even to a command that could create one', () => {
    const cwd = repository(history('svc/a/store/migrations'), history('svc/b/store/migrations'));
    expect(() => openProject({ cwd }).sources({ allowMissing: true })).toThrow(/svc\/a\/store.*svc\/b\/store/s);
    expect(openProject({ cwd: join(cwd, 'svc/b') })).toMatchObject({
      projectRoot: join(cwd, 'svc/b'),
      migrationsDir: join(cwd, 'svc/b/store/migrations'),
    });
  });

  it('says what it passed over, and takes no script for the history of a runner that it cannot read', () => {
    const cwd = repository(history('docker/init'), history('e2e/migrations'), { 'app/migrations/0001_initial.py': '' });
    expect(() => found(cwd)).toThrow(
      /e2e\/migrations \(under e2e\), docker\/init .* app\/migrations \(written in Python\)/,
    );
  });

  it('gives the same project from every folder', () => {
    const files = { ...history('apps/web/supabase/migrations'), 'tools/a.ts': '' };
    const named = repository(files, { '.sbt/config.json': '{ "migrations": "apps/web/supabase/migrations" }' });
    for (const folder of ['tools', 'apps/web'])
      expect(openProject({ cwd: join(named, folder) }).projectRoot).toBe(named);
    const nested = repository(files, { 'apps/web/.sbt/config.json': '{ "postgresVersion": 15 }' });
    expect(openProject({ cwd: join(nested, 'tools') }).config).toEqual({ postgresVersion: 15 });
  });

  it('does not search when a usual place holds the history', () => {
    expect(
      openProject({ cwd: repository(history('db/migrations'), history('api/migrations')) }).search,
    ).toBeUndefined();
  });
});
