import fc from 'fast-check';
import { expect, it } from 'vitest';
import { introspect } from '../../../postgres/src/index.js';
import { createDatabase } from '../../../postgres/test/server.js';
import { diffSchemas, reverseOps, summarizePlan } from '../../src/index.js';
import { expectSchema, run } from './databases.js';

const optional = (...choices) => fc.constantFrom('', ...choices);

/** Every table has an id and a value; all else comes and goes. The rows below fit every variant. */
const table = (name) =>
  fc
    .tuple(
      fc.constantFrom('int', 'int', 'bigint', 'numeric(12,2)'),
      optional('not null', 'default 1', 'not null default 2', 'unique', 'check (n > 0)'),
      optional(', note text', ", note varchar(20) default 'x'", ', note text', ", mood mood default 'ok'"),
      optional(name === 'b' ? ', foreign key (id) references a' : ', twice bigint generated always as (id * 2) stored'),
      optional(`create index ${name}_n on ${name} (n);`, `create index ${name}_n on ${name} (n) where id > 0;`),
      optional(
        `create view ${name}_v with (security_invoker) as select id, n from ${name};`,
        `create view ${name}_v as select n from ${name}; create view ${name}_w as select * from ${name}_v;`,
      ),
      optional(
        `alter table ${name} enable row level security; create policy p on ${name} using (n > least_n());`,
        `create policy p on ${name} for select using (true);`,
      ),
      optional(
        `grant select (n) on ${name} to public;`,
        `grant all on ${name} to public;`,
        `comment on column ${name}.n is 'n';`,
      ),
    )
    .map(
      ([type, rule, extra, link, ...others]) =>
        `create table ${name} (id int primary key, n ${type} ${rule}${extra}${link}); ${others.join(' ')}`,
    );

const schema = fc
  .tuple(
    fc.constantFrom("'ok'", "'low', 'ok'", "'ok', 'high'"),
    fc.constantFrom('int return 0', 'int return -1', 'bigint return 0'),
    table('a'),
    table('b'),
  )
  .map(
    ([labels, routine, ...tables]) =>
      `create type mood as enum (${labels}); create function least_n() returns ${routine}; ${tables.join('\n')}`,
  );

const ROWS = 'insert into a (id, n) values (1, 5), (2, 7); insert into b (id, n) values (1, 3)';

/** Every value that is stored, by table, row and column. */
async function valuesIn(adapter) {
  const rows =
    await adapter.query(`select concat(t, row ->> 'id', key) as place, coalesce(substring(value, '^(\\d+)\\.00$'), value) as value
    from (select 'a' t, to_jsonb(a) as row from a union all select 'b', to_jsonb(b) from b) rows, jsonb_each_text(row) where key <> 'twice'`);
  return Object.fromEntries(rows.map(({ place, value }) => [place, value]));
}

it('a plan converges, its reversal restores the schema, and rows survive below risk 4', async () => {
  const [source, target] = [(await createDatabase()).adapter, (await createDatabase()).adapter];
  const load = async (adapter, sql) => {
    await adapter.exec(`drop schema public cascade; create schema public; ${sql}`);
    return introspect(adapter, { profile: 'postgres' });
  };
  let harmless = 0;
  const property = fc.asyncProperty(schema, schema, async (first, second) => {
    const [before, after] = [await load(source, first + ROWS), await load(target, second)];
    const values = await valuesIn(source);
    const ops = diffSchemas(before, after);
    await run(source, ops);
    await expectSchema(source, after);
    if (summarizePlan(ops).maxRisk < 4) {
      harmless++;
      expect(await valuesIn(source)).toMatchObject(values);
    }
    await run(source, reverseOps(ops));
    await expectSchema(source, before);
  });
  await fc.assert(property, { seed: 11, numRuns: 40, endOnFailure: true });
  expect(harmless).toBeGreaterThan(3);
});
