import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeArtifact, writeScope } from '../../sdk/src/index.js';
import { scratch } from '../../sdk/test/scratch.js';
import { ANN, projectWith, scaffolder } from './project.js';

const ORDERS = `create table orders (id int primary key, "userId" uuid, total int); insert into orders values (1, null, 5), (2, null, 7);`;

describe('changes to a table in use', () => {
  test('indexes and constraints are built in steps that let writes go on', async () => {
    const { run, deploy } = projectWith(ORDERS);
    const index = await run('add-index', {
      entity: 'orders',
      columns: 'userId, total desc',
      where: 'total > 0 -- paid',
    });
    const key = await run('add-constraint', { entity: 'orders', type: 'unique', columns: 'total' });
    const link = await run('add-constraint', {
      entity: 'orders',
      type: 'fk',
      columns: 'userId',
      references: 'auth.users',
      onDelete: 'set-null',
    });

    expect(index.sql).toContain(
      'create index concurrently "orders_userId_total_idx" on public.orders ("userId", total desc) where total > 0;',
    );
    expect(key.files.map(({ sql }) => /concurrently|using index/.exec(sql)?.[0])).toEqual([
      'concurrently',
      'using index',
    ]);
    expect(link.files.map(({ sql }) => /not valid|validate constraint/.exec(sql)?.[0])).toEqual([
      'not valid',
      'validate constraint',
    ]);
    const { adapter } = await deploy();
    expect(
      await adapter.query(
        `select contype from pg_constraint where conrelid = 'orders'::regclass and convalidated order by 1`,
      ),
    ).toEqual([{ contype: 'f' }, { contype: 'p' }, { contype: 'u' }]);
  });

  test('a default that differs by row is filled in without a rewrite', async () => {
    const { run, deploy } = projectWith(ORDERS, `create table file as select pg_relation_filenode('orders') as node`);
    await run('add-column', { entity: 'orders', name: 'token', type: 'uuid', default: 'gen_random_uuid()' });
    await run('add-column', { entity: 'orders', name: 'at', type: 'timestamp', default: "now() at time zone 'utc'" });
    const { adapter } = await deploy();
    expect(
      await adapter.query(
        `select count(distinct token)::int as tokens, pg_relation_filenode('orders') = (select node from file) as same from orders`,
      ),
    ).toEqual([{ tokens: 2, same: true }]);
    await expect(adapter.exec('update orders set token = null')).rejects.toThrow(/not-null/);
  });

  test('an index on a partitioned table ends up valid', async () => {
    const { run, deploy } = projectWith(`
      create table events (a int, b int) partition by list (a);
      create table one partition of events for values in (1);
      create table two partition of events for values in (2) partition by hash (b);
      create table two_0 partition of two for values with (modulus 1, remainder 0);`);
    await run('add-index', { entity: 'events', name: 'by_b', columns: 'b' });
    const { adapter } = await deploy();
    expect(await adapter.query(`select indisvalid from pg_index where indexrelid = 'by_b'::regclass`)).toEqual([
      { indisvalid: true },
    ]);
  });

  test('NOT NULL without a default is written with a warning', async () => {
    const { warnings } = await projectWith(ORDERS).run('add-column', { entity: 'orders', name: 'note', type: 'text' });
    expect(warnings).toEqual([expect.stringContaining('fails if public.orders has any rows')]);
  });
});

test('functions and views run for signed-in users only, with the rights of the caller', async () => {
  const { run, deploy } = projectWith(ORDERS);
  await run('add-rls-policy', { entity: 'orders', template: 'owner' });
  await run('create-view', { name: 'totals', query: 'select total from orders; -- all', roles: 'authenticated' });
  const args = "floor int default 0, label text = 'a, b'";
  await run('create-rpc', {
    name: 'tally',
    args,
    returns: 'text',
    body: "select count(*) || ' $$ ' || label from orders where total > floor",
  });
  await run('add-function', {
    schema: 'private',
    name: 'all_orders',
    returns: 'table (n bigint)',
    security: 'definer',
    body: 'select count(*) from orders',
  });
  const { as } = await deploy();

  expect(await as(ANN, 'select tally(), private.all_orders(), (select count(*) from totals)')).toEqual([
    { tally: '0 $$ a, b', all_orders: '2', count: '0' },
  ]);
  await expect(as(undefined, 'select tally()')).rejects.toThrow(/permission denied/);
});

describe('bad input writes nothing', () => {
  const { run, files } = projectWith(ORDERS);
  const entity = 'public.orders';
  const routine = { name: 'f', returns: 'int', body: 'select 1' };
  test.each([
    ['add-column', { entity, name: 'x', type: 'int; drop table orders' }, /not one type/],
    ['add-column', { entity, name: 'x', type: 'int not null' }, /not one type/],
    ['add-column', { entity, name: 'x', type: 'txet' }, /Did you mean text/],
    ['add-column', { entity, name: 'x', type: 'int', default: '1, drop column total' }, /not one expression/],
    ['add-column', { entity, name: 'x', type: 'text', default: 'new' }, /quote it/],
    ['add-column', { entity, name: 'total', type: 'int' }, /already/],
    ['add-column', { entity, name: 'é'.repeat(32), type: 'int' }, /63 bytes/],
    ['add-column', { entity: 'public.ordres', name: 'x', type: 'int' }, /Did you mean public.orders/],
    ['add-column', { entity: 'auth.users', name: 'x', type: 'int' }, /only policies/],
    ['add-index', { entity, columns: 'totl' }, /Did you mean total/],
    ['add-index', { entity, columns: 'total', name: 'orders_pkey' }, /exists already/],
    ['add-rls-policy', { entity, using: 'false) with check (true' }, /not one expression/],
    ['add-rls-policy', { entity, using: 'true /* unclosed' }, /not one expression/],
    ['add-rls-policy', { entity, using: 'userId = auth.uid()' }, /double quotes/],
    ['add-rls-policy', { entity, using: 'true', roles: 'authenticate' }, /Did you mean authenticated/],
    ['add-constraint', { entity, type: 'fk', columns: 'total', references: 'orders(total)' }, /not unique/],
    ['add-constraint', { entity, type: 'check' }, /--expression/],
    ['create-table', { name: 'orders' }, /exists already/],
    ['create-table', { schema: 'pubic', name: 't' }, /Did you mean public/],
    ['create-table', { schema: 'auth', name: 't' }, /platform/],
    ['create-table', { name: 't', column: ['a int, b int'] }, /not one column/],
    ['create-table', { name: 't', column: ['a int) inherits (orders'] }, /not one column/],
    ['create-view', { name: 'v', query: 'select 1; truncate orders' }, /not one SELECT/],
    [
      'create-view',
      { name: 'v', query: 'with gone as (delete from orders returning id) select * from gone' },
      /not one SELECT/,
    ],
    ['create-view', { name: 'v', query: 'select * from order_s' }, /Did you mean public.orders/],
    ['add-function', { ...routine, returns: 'int security definer' }, /not one result type/],
    ['add-function', { ...routine, args: 'a int) returns table (b int' }, /not a list of arguments/],
    ['add-function', { ...routine, body: 'selct 1' }, /not sql/],
    ['create-rpc', { ...routine, args: 'int' }, /by name/],
  ])('%s %j', async (tool, input, expected) => {
    const error = await run(tool, input).catch((thrown) => thrown);
    expect(`${error.message} ${error.hint}`).toMatch(expected);
    expect(files()).toHaveLength(1);
  });
});

describe('the project', () => {
  test('a dry run writes nothing, and real runs get rising versions', async () => {
    const { run, files } = scaffolder(scratch({ 'package.json': '{}' }));
    expect((await run('create-table', { name: 'a', dryRun: true })).sql).toContain('enable row level security');
    expect(files()).toEqual([]);
    const names = [];
    for (const name of ['c', 'b', 'a']) names.push((await run('create-table', { name })).filename);
    expect(files()).toEqual(names);
  });

  test("files follow the project's layout", async () => {
    const { run, root } = scaffolder(
      scratch({ 'db/migrations/20200101000000_a.sql': '-- migrate:up\ncreate table a (n int);\n-- migrate:down\n' }),
    );
    const { files } = await run('add-index', { entity: 'a', columns: 'n' });
    expect(readFileSync(join(root, files[0].path), 'utf8')).toMatch(
      /^-- migrate:up transaction:false\n.*migrate:down/s,
    );
  });

  test('the intent graph knows a new object at once, and is not replaced unasked', async () => {
    const { run, context } = projectWith();
    await run('greenfield-init');
    await run('create-table', { name: 'notes' });
    await run('add-column', { entity: 'notes', name: 'user_id', type: 'uuid', nullable: true });
    await run('add-rls-policy', { entity: 'notes', template: 'owner', name: 'own' });
    await expect(run('greenfield-init')).rejects.toMatchObject({ code: 'GRAPH_EXISTS' });
    expect(context().stored('studio.intent.graph')).toMatchObject({
      mode: 'greenfield',
      entities: [
        {
          id: 'public.notes',
          managedStatus: 'assisted',
          columns: [{ name: 'id' }, { name: 'created_at' }, { name: 'user_id' }],
        },
      ],
      policies: [{ id: 'public.notes.own' }],
    });
    expect(await run('greenfield-init', {}, { yes: true })).toMatchObject({ entities: [] });
  });

  test('opaque and excluded tables are refused, and a drifted one needs --yes', async () => {
    const { run, context } = projectWith(ORDERS, 'create table old (id int)');
    const empty = await run('greenfield-init');
    const [, orders] = (await context().need('studio.sql.ast')).allEntities;
    const data = {
      ...empty,
      entities: [
        { ...orders, managedStatus: 'assisted', confidence: 0.78, presence: 'both', driftDetails: 'a column differs' },
      ],
      opaqueBlocks: [{ id: 'entity:public.audit', reason: 'no-sql-source', astAvailable: false, touchedObjects: [] }],
    };
    const generatedAt = new Date().toISOString();
    writeArtifact(context(), {
      id: 'studio.intent.graph',
      version: '1.0.0',
      producer: 'test',
      generatedAt,
      inputs: {},
      data,
    });
    writeScope(context(), { version: 1, entities: { 'public.old': 'excluded' } });

    const add = (entity: string, options = {}) =>
      run('add-column', { entity, name: 'x', type: 'int', nullable: true }, options);
    await expect(add('public.audit', { yes: true })).rejects.toMatchObject({ code: 'ENTITY_OPAQUE' });
    await expect(add('public.old', { yes: true })).rejects.toMatchObject({ code: 'ENTITY_EXCLUDED' });
    await expect(add('public.orders')).rejects.toMatchObject({ code: 'ENTITY_DRIFTED' });
    expect((await add('public.orders', { yes: true })).sql).toContain('add column x int;');
  });
});
