import { schemaGraphSchema } from '@sbtools/schema/graph';
import { afterAll, describe, expect, test } from 'vitest';
import { comparable, introspect, withConnection, withShadow } from '../../src/index.js';
import { createDatabase, serverUrl, uniqueName } from '../server.js';
import { EVERY_KIND } from './every-kind.js';

const profile = 'postgres';
const { adapter, url } = await createDatabase();
await adapter.exec(EVERY_KIND);
const graph = await introspect(adapter, { profile });
const find = (list, id: string) => list.find((object) => (object.id ?? object.name) === id);
const withoutRoles = (each) => ({ ...each, roles: [], migrationRole: '' });

const reader = uniqueName('reader');
afterAll(() => withConnection(serverUrl(), {}, (server) => server.exec(`drop role if exists ${reader}`)));

describe('a schema with one of everything', () => {
  test('is a valid graph, without members of extensions or credentials', () => {
    expect(schemaGraphSchema.parse(graph)).toEqual(graph);
    expect(graph.functions.map(({ name }) => name)).toEqual(['add', 'listing', 'on_ddl', 'tidy', 'total', 'touch']);
    expect(graph.types.map(({ kind }) => kind)).toEqual(['enum', 'composite', 'domain', 'range']);
    expect(JSON.stringify(graph)).not.toContain('hunter2');
  });

  test('has every detail of a table', () => {
    const orgs = find(graph.tables, 'public.orgs');
    expect(orgs).toMatchObject({
      rlsForced: true,
      clusteredOn: 'orgs_code_key',
      replicaIdentity: 'full',
      options: { fillfactor: '80', 'toast.autovacuum_enabled': 'false' },
      indexes: [{ columns: ['(lower(slug))', 'code'], include: ['tag'], predicate: '(code > 0)' }],
    });
    expect(find(orgs.columns, 'name')).toEqual({
      name: 'name',
      type: 'public.citext',
      nullable: false,
      statistics: 0,
      comment: 'shown',
      grants: [{ grantee: 'pg_monitor', privileges: ['SELECT', 'UPDATE'] }],
      dependsOn: [{ kind: 'extension', id: 'extension:citext' }],
    });
    expect(find(orgs.columns, 'id').identitySequence).toMatchObject({ name: 'orgs_id_seq', start: '10' });
    expect(find(orgs.columns, 'slug').dependsOn).toEqual([{ kind: 'table', id: 'public.orgs', column: 'name' }]);
    expect(find(orgs.constraints, 'orgs_pkey').definition).toBe('PRIMARY KEY (id) WITH (fillfactor=70) DEFERRABLE');
    expect(graph.sequences.map(({ name }) => name)).toEqual(['orgs_code_seq', 'tickets']);
  });

  test("tells a partition's copies from the user's objects", () => {
    expect(find(graph.tables, 'public.events_2030')).toMatchObject({
      partitionOf: { table: 'public.events' },
      constraints: [{ inherited: true }, { inherited: true }],
      indexes: [{ parent: 'public.events_org' }],
    });
    expect(graph.triggers.map(({ inherited }) => inherited)).toEqual([undefined, true]);
    expect(find(graph.tables, 'public.notes').constraints.map(({ name }) => name)).toEqual([
      'filled',
      'notes_id_at_fkey',
    ]);
  });

  test('has privileges, and what a view depends on down to the column', () => {
    expect(find(graph.views, 'public.named')).toMatchObject({
      options: { security_invoker: 'true' },
      grants: [{ grantee: 'pg_monitor', privileges: ['SELECT'], grantable: ['SELECT'] }],
      dependsOn: [{ kind: 'other' }, { column: 'code' }, { column: 'id' }, { column: 'name' }],
    });
    expect(find(graph.tables, 'public.notes').ownerRevoked).toEqual(['TRUNCATE']);
    expect(find(graph.functions, 'public.touch()')).toMatchObject({ grants: [], settings: { search_path: '""' } });
    expect(find(graph.functions, 'public.add(integer,integer)').grants).toEqual([
      { grantee: 'public', privileges: ['EXECUTE'] },
    ]);
  });

  test('has definitions that make the remaining kinds again', async () => {
    const aggregate = find(graph.functions, 'public.total(integer)');
    await adapter.exec('begin');
    for (const { kind, identity } of graph.others)
      await adapter.exec(`drop ${kind} if exists ${identity} ${kind === 'USER MAPPING' ? '' : 'cascade'}`);
    await adapter.exec(`drop aggregate total(int) cascade; ${aggregate.definition}`);
    const depth = (other) =>
      Math.max(
        0,
        ...(other.dependsOn ?? [])
          .filter(({ kind }) => kind === 'other')
          .map(({ id }) => depth(find(graph.others, id)) + 1),
      );
    for (const other of graph.others.toSorted((left, right) => depth(left) - depth(right)))
      await adapter.exec(other.definition ?? '');
    const rebuilt = await introspect(adapter, { profile });
    await adapter.exec('rollback');

    expect(graph.others).toHaveLength(13);
    expect(rebuilt.others).toEqual(graph.others);
    expect(find(rebuilt.functions, aggregate.id).definition).toBe(aggregate.definition);
  });

  test('reads the same for a role with no privileges, whatever its settings', async () => {
    await adapter.exec(`create role ${reader}`);
    const seen = await withConnection(url, {}, async (session) => {
      await session.exec(
        `set role ${reader}; set search_path = "App", public; set datestyle = German; set quote_all_identifiers = on`,
      );
      const result = await introspect(session, { profile });
      expect(await session.query('show datestyle')).toEqual([{ DateStyle: 'German, DMY' }]);
      return result;
    });
    // Only its owner may see the options of a user mapping.
    const visible = (each) =>
      withoutRoles({ ...each, others: each.others.filter(({ kind }) => kind !== 'USER MAPPING') });
    expect(visible(seen)).toEqual(visible(graph));
  });

  test('reads the same on the embedded Postgres', async () => {
    const embedded = await withShadow({}, { profile, postgresVersion: graph.postgresVersion }, async (shadow) => {
      await shadow.exec(EVERY_KIND);
      return introspect(shadow, { profile });
    });
    const [left, right] = comparable(graph, embedded).map((each) => ({ ...withoutRoles(each), postgresVersion: 0 }));
    expect(right).toEqual(left);
  });
});

test('the number of queries does not grow with the schema', async () => {
  const queriesOn = async (session) => {
    let count = 0;
    await introspect({ ...session, query: (...args) => ++count && session.query(...args) }, { profile });
    return count;
  };
  expect(await queriesOn(adapter)).toBe(await queriesOn((await createDatabase()).adapter));
});

test("of Supabase's schemas only the user's policies, triggers and buckets are read", async () => {
  const supabase = (await createDatabase({ supabase: true })).adapter;
  await supabase.exec(`
    create function storage.touch() returns trigger language plpgsql as 'begin return new; end';
    create trigger platforms before update on storage.objects for each row execute function storage.touch();
    create function public.welcome() returns trigger language plpgsql as 'begin return new; end';
    create trigger welcome after insert on auth.users for each row execute function public.welcome();
    create policy own on storage.objects using (owner = auth.uid());
    insert into storage.buckets (id, name, public) values ('avatars', 'avatars', true)`);
  expect(await introspect(supabase, { profile: 'supabase' })).toMatchObject({
    schemas: [{ id: 'public' }],
    tables: [],
    functions: [{ id: 'public.welcome()' }],
    triggers: [{ id: 'auth.users.welcome' }],
    policies: [{ id: 'storage.objects.own' }],
    buckets: [{ id: 'avatars', public: true }],
  });
});

test('names what an object depends on, whatever stands for it', async () => {
  const { adapter: other } = await createDatabase();
  await other.exec(`
    create extension citext;
    create schema "My S"; create type "My S"."E n" as enum ('a');
    create type span as range (subtype = float8); create type pair as (a int); create domain ints as int[];
    create table base (id int primary key, note text);
    create table kinds (a citext[], b "My S"."E n"[], c span_multirange[], d pair[], e base, f ints);
    create function f(a "char", b char, c timestamptz[], d pair, out e int) language sql return 1;
    create view v as select id, note, f(null, null, null, null) from base group by id;`);
  const { tables, views, functions } = await introspect(other, { profile });
  expect(find(tables, 'public.kinds').columns.map(({ dependsOn }) => dependsOn)).toEqual([
    [{ kind: 'extension', id: 'extension:citext' }],
    [{ kind: 'type', id: 'My S.E n' }],
    [{ kind: 'type', id: 'public.span' }],
    [{ kind: 'type', id: 'public.pair' }],
    [{ kind: 'table', id: 'public.base' }],
    [{ kind: 'type', id: 'public.ints' }],
  ]);
  expect(views[0].dependsOn).toContainEqual({ kind: 'constraint', id: 'public.base.base_pkey' });
  expect(views[0].dependsOn).toContainEqual({ kind: 'function', id: functions.find(({ name }) => name === 'f').id });
});

test('passes over a dependency on an object that is gone', async () => {
  const { adapter: other } = await createDatabase();
  await other.exec(`
    create function gone() returns int language sql return 1; create table t (id int);
    insert into pg_depend values ('pg_class'::regclass, 't'::regclass, 0, 'pg_proc'::regclass, 'gone'::regproc, 0, 'n')`);
  const dependencies = async () => (await introspect(other, { profile })).tables[0].dependsOn;
  expect(await dependencies()).toEqual([{ kind: 'function', id: 'public.gone()' }]);
  await other.exec("delete from pg_proc where proname = 'gone'");
  expect(await dependencies()).toBeUndefined();
});
