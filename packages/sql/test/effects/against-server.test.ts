import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Adapter } from '../../../postgres/src/adapter.js';
import { createDatabase, serverVersion } from '../../../postgres/test/server.js';
import { observed, predicted } from './observe.js';
import { SCENE_18, SCENES } from './statements.js';

const version = await serverVersion();

let adapter: Adapter;
beforeAll(async () => {
  ({ adapter } = await createDatabase());
});

const install = (setUp: string) => adapter.exec(`drop schema public cascade; create schema public; ${setUp}`);

async function mistakesIn(setUp: string, sql: string) {
  // Whether a foreign key's check reads the parent, p, is the planner's choice.
  const [truth, guess] = [await observed(adapter, sql), await predicted(setUp, sql, version)].map((lines) =>
    lines.join().replace(/(public\.p \w+) scan/, '$1 -'),
  );
  return truth === guess ? [] : [`${sql}: the server does [${truth}], not [${guess}]`];
}

describe('predicted locks, scans and rewrites are those of the server', () => {
  it.each(version >= 18 ? [...SCENES, SCENE_18] : SCENES)('%s', async (_name, setUp, statements) => {
    await install(setUp);
    const mistakes = [];
    for (const sql of statements) mistakes.push(...(await mistakesIn(setUp, sql)));
    expect(mistakes).toEqual([]);
  });

  const DOMAINS = `create domain words as text; create domain short as varchar(10);
    create domain filled as text check (value <> ''); create domain whole as int;`;
  const FAMILIES = [
    'text|varchar|varchar(10)|varchar(20)|char(10)|char(20)|bpchar|name|words|short|filled',
    'smallint|int|bigint|whole|float8|numeric|numeric(10)|numeric(10,2)|numeric(12,2)|numeric(12,4)',
    'timestamp|timestamp(3)|timestamp(6)|timestamptz|timestamptz(3)|timestamptz(6)|date',
    'time|time(2)|time(6)|timetz',
    'interval|interval(2)|interval(6)|interval day|interval year|interval day to second(2)|interval hour to minute',
    'bit(4)|bit(8)|varbit|varbit(4)|varbit(8)',
    'text[]|varchar[]|varchar(10)[]|varchar(20)[]',
    'inet|cidr|text',
  ].map((family) => family.split('|'));
  const EXTRAS = [
    '',
    'create index on t (c)',
    'alter table t add unique (c)',
    'create index on t (id) include (c)',
    'create index on t (id) where c is not null',
    'alter table t add check (c is null or id > 0)',
    'alter table t add check (c is null or id > 0) not valid',
  ];

  it('generated changes of type', async () => {
    const changes = fc.constantFrom(...FAMILIES).chain((family) => {
      const type = fc.constantFrom(...family);
      return fc.tuple(type, type, fc.constantFrom(...EXTRAS), fc.boolean());
    });
    const mistakes = [];
    await install(DOMAINS);
    for (const [from, to, extra, casts] of fc.sample(changes, { seed: 7, numRuns: 500 })) {
      const table = `create table t (id int, c ${from}); insert into t values (1); ${extra};`;
      await adapter.exec(`drop table if exists t; ${table}`);
      const sql = `alter table t alter c type ${to}${casts || from === 'text' ? ` using c::${to}` : ''}`;
      mistakes.push(...(await mistakesIn(DOMAINS + table, sql)).map((text) => `${from}; ${extra}; ${text}`));
    }
    expect(mistakes).toEqual([]);
  });
});
