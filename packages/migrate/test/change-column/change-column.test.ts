import { describe, expect, it } from 'vitest';
import { analyze } from '../../../library/src/index.js';
import { diffSchemas, opsToSql } from '../../src/index.js';
import { change, changerFor, live, load, runDrafts, schemaOf, shadow } from './support.js';

const keyed = (type: string) => `
  create table t (id ${type === 'int' ? 'serial' : 'bigserial'} primary key, up ${type} references t, at int default 0);
  create table c (t ${type} primary key references t on delete cascade, n int, wide bigint references t);
  create table g (c ${type} not null references c, n int, unique (n, c) include (c));
  create view v with (security_invoker) as select t.id, t.at, count(*) from t join c on c.t = t.id group by t.id;
  create view w as select * from v; grant select on w to public; comment on constraint c_t_fkey on c is 'c';
  create policy p on g using (exists (select from t where id = c)); alter table t cluster on t_pkey;
  create function touch() returns trigger language plpgsql as $$ begin new.at := new.at + 1; return new; end $$;
  create trigger touch before update on t for each row execute function touch()`;

const dressed = (name: string, type: string) => `
  create table t (id int primary key, ${name} ${type} collate "C" not null default 'x' constraint filled check (${name} <> ''), n int);
  create unique index one on t (lower(${name}), n) where ${name} <> 'none'; create unique index "Key" on t (${name}); comment on index one is 'one';
  alter table t replica identity using index "Key", alter ${name} set statistics 50; comment on column t.${name} is 'c';
  grant update (${name}) on t to public; create statistics s on ${name}, n from t;
  create view v as select ${name} as shown from t; create policy p on t using (${name} = current_user);
  create function tidy() returns trigger language plpgsql as $$ begin new.${name} := lower(new.${name}); return new; end $$;
  create trigger tidy before update of ${name} on t for each row execute function tidy()`;

const identity = (type: string) =>
  `create table t (id ${type} generated always as identity (start 5) primary key, n int); grant usage on sequence t_id_seq to public`;

const CASES = [
  {
    name: 'a key is widened with all that refers to it',
    before: keyed('int'),
    after: keyed('bigint'),
    request: change('id', { type: 'bigint' }),
    rows: 'insert into t (up) values (null), (1); insert into c values (1, 1, 2); insert into g values (1, 1)',
    values:
      'select t.id::text, up::text, at, c::text, (select last_value from t_id_seq) from t left join g on c = t.id order by 1',
  },
  {
    name: 'a column is renamed with all that is on it',
    before: dressed('old', 'text'),
    after: dressed('"New"', 'text'),
    request: change('old', { to: 'New' }),
    rows: "insert into t values (1, 'Ann', 1), (2, default, 2)",
    values: 'select shown from v order by 1',
  },
  {
    name: 'an identity keeps its position',
    before: identity('int'),
    after: identity('bigint'),
    request: change('id', { type: 'int8' }),
    rows: 'insert into t (n) values (1), (2); delete from t where n = 2',
    values: 'select id::text, (select last_value + is_called::int from t_id_seq) from t',
  },
  {
    name: 'a table without a key gets a type without equality',
    before: "create table t (body json default '{}')",
    after: "create table t (body jsonb default '{}'::json)",
    request: change('body', { type: 'jsonb' }),
    rows: `insert into t values ('{"a":1}'), (null)`,
    values: "select body ->> 'a' from t order by 1",
  },
];

const alarmsOf = async (...files: string[]) => {
  const { findings } = await analyze({
    config: { version: 1, migrations: 'migrations' },
    files: Object.fromEntries(files.map((sql, index) => [`migrations/203001010000${10 + index}_m.sql`, sql])),
  });
  return findings
    .filter(
      ({ severity, code, file }) =>
        (severity !== 'info' || /UNFINISHED|OPAQUE/.test(code)) && !file?.endsWith('10_m.sql'),
    )
    .map(({ code }) => code);
};

it.each(CASES)('$name, as ALTER TABLE would leave it', async ({ before, after, request, rows, values }) => {
  const changer = await changerFor(before);
  const [expand, finish] = [(await changer.expand(request)).drafts, (await changer.finish(request)).drafts];
  await load(live.adapter, `${before}; ${rows}`);
  const [start, held] = [await schemaOf(live.adapter), await live.adapter.query(values)];

  await runDrafts(expand);
  await runDrafts(expand.toReversed(), 'down');
  expect(opsToSql(diffSchemas(await schemaOf(live.adapter), start))).toBe('');

  await runDrafts([...expand, ...finish]);
  await load(shadow, after);
  expect(opsToSql(diffSchemas(await schemaOf(live.adapter), await schemaOf(shadow)))).toBe('');
  expect(await live.adapter.query(values)).toEqual(held);

  const [expanded, finished] = [expand, finish].map((drafts) => drafts.map(({ sql }) => sql));
  expect(new Set(await alarmsOf(before, ...expanded))).toEqual(new Set(['COLUMN_CHANGE_UNFINISHED']));
  expect(await alarmsOf(before, ...expanded, ...finished)).toEqual([]);
});

describe('between the two halves of a rename', () => {
  const schema = `create table t (id int primary key, cents int default 100 check (cents < 100000));
    create view v as select id, cents from t; create policy p on t using (cents > 50)`;
  const request = change('cents', {
    to: 'price',
    type: 'numeric(8,3)',
    using: 'cents / 100.0',
    reverse: 'round(price * 100)::int',
  });

  it('either column can be written, and the rest keeps its meaning', async () => {
    const changer = await changerFor(schema);
    await load(live.adapter, schema);
    await runDrafts((await changer.expand(request)).drafts);
    await live.adapter.exec(`
      insert into t (id) values (1), (6), (7); insert into t (id, cents) values (2, 250), (3, null); insert into t (id, price) values (4, 1.234), (5, null);
      update t set price = 3 where id = 6; update t set cents = 7 where id = 7; update t set id = id;
      insert into t (id, price) values (2, 9) on conflict (id) do update set price = t.price + excluded.price`);
    const prices = [1, 11.5, null, 1.234, null, 3, 0.07];
    const cents = [100, 1150, null, 123, null, 300, 7];
    const column = async (sql) =>
      (await live.adapter.query(`select ${sql} order by id`)).map((row) => Object.values(row)[0]);
    expect([await column('price::float8 from t'), await column('cents from t')]).toEqual([prices, cents]);

    await runDrafts((await changer.finish(request)).drafts);
    expect([await column('price::float8 from t'), await column('cents from v')]).toEqual([prices, cents]);
    await expect(live.adapter.exec('insert into t (id, price) values (8, 1000)')).rejects.toThrow('t_cents_check');
  });

  it('an index that a later migration adds is copied, and one made by hand stops the finish', async () => {
    const changer = await changerFor(schema);
    await load(live.adapter, schema);
    await runDrafts((await changer.expand(request)).drafts);
    await shadow.exec('create index later on t (cents)');
    await live.adapter.exec('create index later on t (cents); create unique index by_hand on t (cents)');
    const { drafts } = await changer.finish(request);
    await expect(runDrafts(drafts)).rejects.toThrow(/would lose them: by_hand$/);
    await live.adapter.exec('drop index by_hand');
    await runDrafts(drafts.slice(1));
    expect((await schemaOf(live.adapter)).tables[0].indexes).toMatchObject([{ name: 'later', columns: ['price'] }]);
  });
});

it('the gate trusts the check and the trigger, not their names', async () => {
  const schema = 'create table t (id int primary key, a int)';
  const [changer, request] = [await changerFor(schema), change('a', { to: 'b' })];
  const files = [...(await changer.expand(request)).drafts, ...(await changer.finish(request)).drafts].map(
    ({ sql }) => sql,
  );
  const forgeries = [
    (sql) => sql.replace(/alter table public.t validate constraint t_a_in_sync;/, ''),
    (sql) => sql.replace('check (b::text', 'check (true or b::text'),
    (sql) => sql.replace(/::text\) not valid/, '::text or true) not valid'),
    (sql) => sql.replace('enable always trigger "~a_sync"', 'disable trigger "~a_sync"'),
  ];
  for (const forge of forgeries) expect(await alarmsOf(schema, ...files.map(forge))).toContain('DROP_DETECTED');
});

const TABLE = 'create table t (id int primary key, a int);';
const widen = change('a', { type: 'bigint' });
const stamp = 'create function f() returns trigger language plpgsql as $$ begin new.a := 1; return new; end $$;';

it.each([
  ['partitioned', 'create table t (a int) partition by list (a)', widen],
  ['inheritance', `${TABLE} create table u () inherits (t)`, widen],
  ['generated column g', `${TABLE} alter table t add g int generated always as (a) stored`, widen],
  ['t_a_key is deferrable', `${TABLE} alter table t add unique (a) deferrable`, widen],
  ['t_a_excl', `${TABLE} alter table t add exclude (a with =)`, widen],
  ['materialized view public.m', `${TABLE} create materialized view m as select a from t`, widen],
  ['publication:p', `${TABLE} create publication p for table t (id, a)`, widen],
  ['rule r', `${TABLE} create rule r as on update to t do instead nothing`, widen],
  ['domain public.d', `${TABLE} create domain d bigint check (value > 0)`, change('a', { type: 'd' })],
  ['time zone', 'create table t (a timestamp)', change('a', { type: 'timestamptz' })],
  ['volatile', TABLE, change('a', { using: 'a + random()' })],
  ['column "id" does not exist', TABLE, change('a', { using: 'a + id' })],
  ['cannot cast', TABLE, change('a', { type: 'uuid' })],
  ['foreign key c_t_fkey', `${TABLE} create table c (t int references t)`, change('id', { using: 'id + 1' })],
  ['operator does not exist', `${TABLE} create view v as select a + 1 from t`, change('a', { type: 'text' })],
  [
    'USING',
    `${TABLE} create table u (a int); create view v as select * from t join u using (a)`,
    change('a', { to: 'b' }),
  ],
  [
    'other tables share',
    `${TABLE} ${stamp} create table u (a int); create trigger f before insert on t for each row execute function f(); create trigger f before insert on u for each row execute function f()`,
    change('a', { to: 'b' }),
  ],
  ['has a column id already', TABLE, change('a', { to: 'id' })],
  ['go together', TABLE, change('a', { to: 'b', using: 'a * 2' })],
])('refuses by name: %s', async (reason, schema, request) => {
  await expect((await changerFor(schema)).expand(request)).rejects.toThrow(reason);
});
