import { describe, expect, it } from 'vitest';
import { introspect } from '../../../postgres/src/index.js';
import { createDatabase, serverVersion, uniqueName } from '../../../postgres/test/server.js';
import {
  classifyRisk,
  deserializeSchemaGraph,
  diffSchemas,
  opsToSql,
  reverseOps,
  serializeSchemaGraph,
  summarizePlan,
} from '../../src/index.js';
import { opsToPsqlScript } from '../../src/operations/index.js';
import { codeCases } from './cases/code.js';
import { familyCases } from './cases/families.js';
import { fieldCases } from './cases/field-reports.js';
import { indexCases } from './cases/indexes.js';
import { objectCases, RESPELLED } from './cases/objects.js';
import { postgres18Cases } from './cases/postgres-18.js';
import { sequenceCases } from './cases/sequences.js';
import { tableCases } from './cases/tables.js';
import { typeCases } from './cases/types.js';
import { expectSchema, run } from './databases.js';

const roles = { role_one: uniqueName('one'), role_two: uniqueName('two'), role_super: uniqueName('super') };
const { adapter: admin } = await createDatabase();
await admin.exec(
  Object.values(roles)
    .map((role) => `create role ${role}${role === roles.role_super ? ' superuser' : ''};`)
    .join(''),
);

const version = await serverVersion();

/** Each case needs two databases. On the other versions, CI runs the cases that they are new in and a sample of the rest. */
const stride = Number(process.env.SBT_TEST_EVERY ?? 1);
const isRun = ({ since = 0 }, index) => since <= version && (since === version || index % stride === 0);

async function load(sql, profile) {
  const { adapter } = await createDatabase({ supabase: profile === 'supabase' });
  await adapter.exec(sql.replace(/role_(one|two|super)/g, (name) => roles[name]));
  const graph = await introspect(adapter, { profile, detailed: profile === 'postgres' });
  return { adapter, graph };
}

describe.each([
  [
    'postgres',
    [
      ...tableCases,
      ...familyCases,
      ...typeCases,
      ...codeCases,
      ...sequenceCases,
      ...indexCases,
      ...objectCases,
      ...postgres18Cases,
    ],
  ],
  ['supabase', fieldCases],
])('on %s, a plan reaches the other schema and its reversal comes back', (profile, cases) => {
  it.each(cases.filter(isRun).map((each) => [each.name, each]))(
    '%s',
    async (_name, { both = '', before, after, rows = '', kept = 'select', renames }) => {
      const [from, to] = [await load(`${both}; ${before}; ${rows}`, profile), await load(`${both}; ${after}`, profile)];
      const values = await from.adapter.query(kept);
      const ops = diffSchemas(from.graph, to.graph, { renames });
      expect(opsToSql(ops)).not.toMatch(/^DROP (?!INDEX public.i ).* CASCADE;$/m);
      for (const [plan, wanted] of [
        [ops, to.graph],
        [reverseOps(ops), from.graph],
      ]) {
        await run(from.adapter, plan);
        await expectSchema(from.adapter, wanted, profile);
        expect(await from.adapter.query(kept)).toEqual(values);
      }
      await Promise.all([from.adapter.close(), to.adapter.close()]);
    },
  );
});

async function plan(before, after, profile = 'postgres') {
  return diffSchemas((await load(before, profile)).graph, (await load(after, profile)).graph);
}

describe('a plan', () => {
  it("leaves the platform's columns, and the grants of other tables, alone", async () => {
    const ops = await plan(
      'create table old (id int); alter table auth.users add newer text',
      'create table old (id int); create table fresh (id int)',
      'supabase',
    );
    expect(ops.map(({ kind, objectId }) => `${kind} ${objectId}`)).toEqual(['createTable public.fresh']);
  });

  it('names a change of line endings as that', async () => {
    const body = (newline) => `create function f() returns int language sql as $$select${newline}1$$`;
    expect((await plan(body('\n'), body('\r\n'))).at(-1).note).toBe('public.f() differs only in its line endings.');
  });

  it('puts what is additive first, spares writers, and says what cannot be undone', async () => {
    const ops = await plan(
      'create table t (a int, b int)',
      'create table t (a int check (a > 0), c int); create index on t (a)',
    );
    expect(opsToSql(ops)).toMatch(/ADD COLUMN c.*DROP COLUMN b/s);
    expect(opsToSql(ops)).toMatch(/NOT VALID.*VALIDATE/s);
    expect(opsToSql(ops)).toContain('CONCURRENTLY');
    const drop = ops.find(({ kind }) => kind === 'dropColumn');
    expect([classifyRisk(drop).level, typeof drop.irreversible, summarizePlan(ops).maxRisk]).toEqual([4, 'string', 4]);
  });

  it('does not copy an invalid index, and clears the one that a failed run left', async () => {
    const table = "create table t (a text); insert into t values ('x'), ('X');";
    const from = await load(`${table} create unique index i on t (a)`, 'postgres');
    const to = await load('create table t (a text); create unique index i on t (lower(a))', 'postgres');
    const ops = diffSchemas(from.graph, to.graph);
    expect(opsToPsqlScript(ops)).toMatch(/^\\set ON_ERROR_STOP on\n/);
    await expect(run(from.adapter, ops)).rejects.toThrow('could not create unique index');
    const failed = await introspect(from.adapter, { profile: 'postgres' });
    expect(diffSchemas(from.graph, failed)).toEqual([]);
    await from.adapter.exec("delete from t where a = 'X'");
    await run(from.adapter, diffSchemas(failed, to.graph));
    await expectSchema(from.adapter, to.graph);
  });

  it('is empty after a dump and restore, which respells some expressions', async () => {
    const { adapter, graph } = await load(
      `${RESPELLED} create statistics st on (s in ('a', 'b')), n from t`,
      'postgres',
    );
    const [{ constraints, indexes }] = graph.tables;
    await adapter.exec(
      [
        ...constraints.map(
          ({ name, definition }) => `alter table t drop constraint ${name}, add constraint ${name} ${definition}`,
        ),
        ...indexes.map(({ name, definition }) => `drop index ${name}; ${definition}`),
        ...graph.views.map(({ name, definition }) => `create or replace view ${name} as ${definition}`),
        ...graph.policies.map(({ name, using }) => `alter policy ${name} on t using (${using})`),
        ...graph.others.map(({ identity, definition }) => `drop statistics ${identity}; ${definition}`),
        ...graph.functions.map(({ definition }) => definition),
      ].join(';'),
    );
    const restored = await introspect(adapter, { profile: 'postgres' });
    expect(restored.views).not.toEqual(graph.views);
    expect(opsToSql([...diffSchemas(graph, restored), ...diffSchemas(restored, graph)])).toBe('');
    const changed = await load(RESPELLED.replaceAll("'b'", "'c'"), 'postgres');
    expect(new Set(diffSchemas(restored, changed.graph).map(({ objectId }) => objectId))).toContain('public.i');
  });

  it('is empty against a graph that was stored and read back', async () => {
    const { graph } = await load("create table t (a serial primary key); create type e as enum ('x')", 'postgres');
    expect(diffSchemas(deserializeSchemaGraph(serializeSchemaGraph(graph)), graph)).toEqual([]);
  });
});
