import { expect, test } from 'vitest';
import { foldSql } from '../../src/fold/index.js';
import { againstPostgres, SUPABASE } from './against-postgres.js';

const { agrees } = againstPostgres();

const BASE = `
  create type mood as enum ('ok');
  create table a (id int primary key, name varchar(20) not null, m mood, updated_at timestamptz, constraint name_ok check (name <> ''));
  create table b (id int, a_id int references a on delete cascade); create index b_a on b (a_id);
  create policy "Own rows" on a for select to authenticated using (auth.uid() is not null); create policy other on a using (true);
  create function touch() returns trigger language plpgsql as 'begin return new; end';
  create function f(x integer, y varchar) returns int language sql security definer as 'select 1';
  create trigger g before update on a for each row execute function touch();
`;

test.each([
  `exists (select 1 from pg_policies where schemaname = 'public' and tablename = 'a' and policyname = 'Own rows' and cmd = 'SELECT')`,
  `exists (select from pg_catalog.pg_policies where policyname ilike '%OWN%' and 'anon' = any (roles))`,
  `exists (select from pg_policy p join pg_class c on c.oid = p.polrelid where c.relname = 'b')`,
  `exists (select from information_schema.columns where table_name = 'a' and column_name = 'name' and data_type = 'character varying' and is_nullable = 'NO')`,
  `(select udt_name from information_schema.columns where table_name = 'a' and column_name = 'm') = 'mood'`,
  `exists (select from information_schema.tables where table_schema = 'storage' and table_name = 'objects')`,
  `exists (select from information_schema.table_constraints where table_name = 'b' and constraint_type = 'FOREIGN KEY')`,
  `exists (select from information_schema.key_column_usage k join information_schema.table_constraints t using (constraint_name) where t.table_name = 'b' and column_name = 'id')`,
  `exists (select from pg_constraint where conname = 'b_a_id_fkey' and conrelid = 'public.b'::regclass and confdeltype = 'c')`,
  `exists (select from pg_constraint where conrelid::regclass::text = 'a' and contype = 'u')`,
  `exists (select from pg_type t join pg_namespace n on n.oid = t.typnamespace where typname = 'mood' and nspname = 'public')`,
  `exists (select from pg_enum where enumlabel = 'bad' and enumtypid = (select oid from pg_type where typname = 'mood'))`,
  `exists (select from pg_enum where enumlabel = 'ok' and enumtypid = 'mood'::regtype)`,
  `exists (select from pg_class c join pg_namespace n on n.oid = c.relnamespace where relname = 'b_a' and relkind = 'i' and nspname = current_schema())`,
  `(select relrowsecurity from pg_class where oid = 'a'::regclass)`,
  `exists (select from pg_attribute where attrelid = 'a'::regclass and attname = 'id' and not attisdropped and atttypid = 'int4'::regtype)`,
  `exists (select from pg_trigger where tgname = 'g' and not tgisinternal)`,
  `exists (select from pg_proc where proname = 'f' and prosecdef and pg_get_function_identity_arguments(oid) = 'x integer, y character varying')`,
  `exists (select from pg_tables t left join pg_policies p on p.tablename = t.tablename where t.tablename = 'b' and p.policyname is null)`,
  `exists (select from pg_publication_tables where pubname = 'supabase_realtime' and tablename = 'a')`,
  `exists (select from pg_roles where rolname = 'anon') and exists (select from pg_extension where extname = 'pgcrypto')`,
  `to_regclass('public.nope') is null and to_regtype('mood') is not null and to_regprocedure('f(int, character varying)') is not null`,
  `(select count(*) from pg_indexes where tablename in ('a', 'b')) = 2`,
  `has_table_privilege('anon', 'a', 'select') and current_setting('server_version_num')::int >= 150000`,
  `'a' not in (select tablename from pg_tables where schemaname = 'public' and tablename not like '\\_%')`,
  `'b' = (select relname from pg_class join pg_namespace n on n.oid = relnamespace where nspname = 'public' and relkind = 'r' order by 1 offset 1)`,
  `exists (select tablename from pg_tables where tablename in ('a', 'b') except select tablename from pg_policies)`,
  `(select count(*) filter (where cmd = 'ALL') from pg_policies where tablename = 'a' having count(*) between 1 and 2) = 1`,
  `(select max(n) from unnest(array['x', 'y']) with ordinality as u (name, n) where name like any (array['y%'])) = 2`,
  `(select count(*) from (select distinct on (tablename) policyname from pg_policies where tablename <> all ('{b}')) p) = 1`,
  `(null is distinct from 1) is true and 1.50::text = '1.50' and (array[1, 2])[2] = -(-2)`,
])('decides %s', async (guard) => {
  await agrees(`${BASE} do $$ begin if ${guard} then create table yes (); else create table no (); end if; end $$`);
});

test.each(
  Object.entries({
    'handlers undo their block': `
      do $$ begin create table c (); create type mood as enum (); exception when undefined_table or sqlstate '42710' then create table d (); end $$;
      do $$ begin alter table a add name text; exception when duplicate_column then null; end $$;
      do $$ begin begin drop table nope; exception when duplicate_object then create table e (); end; exception when others then create table h (); end $$;
      do $$ begin perform 'nope'::regclass; exception when undefined_table then create table nope (); end $$;`,
    'loops over literals': `
      do $$ declare t text; tables constant text[] := array['a', 'b']; pair text[]; r record; begin
        foreach t in array tables loop execute format('alter table %I enable row level security; create policy %I on %1$I using (true)', t, t || ' all'); end loop;
        for t in select unnest('{x,y}'::text[]) loop execute 'create table ' || quote_ident(t) || ' ()'; end loop;
        for i in reverse 4..1 by 2 loop continue when i = 2; execute format('create table n%s ()', lpad(i::text, 2, '0')); end loop;
        for i in 1..array_length(tables, 1) loop execute concat('alter table ', tables[i], ' add z int'); exit; end loop;
        foreach pair slice 1 in array array[['a', 'p'], ['b', 'q']] loop execute format('alter table %I add %I int', pair[1], pair[2]); end loop;
        for r in select * from (values ('a', 'text'), ('b', 'uuid')) v (name, type) loop execute format('alter table %I add v %s', r.name, r.type); end loop;
      end $$;`,
    'loops over the catalog': `
      do $$ declare r record; t text; names cursor for select tablename from pg_tables where schemaname = 'public'; begin
        for r in select policyname, tablename from pg_policies where schemaname = 'public' and qual like '%auth.uid()%' loop
          execute 'drop policy "' || r.policyname || '" on ' || r.tablename; end loop;
        for n in names loop execute format('alter table public.%I enable row level security', n.tablename); end loop;
        for t in select table_name from information_schema.columns where column_name = 'updated_at' and table_schema = 'public' loop
          execute format('create trigger %I before update on %I for each row execute function touch()', 'touch_' || t, t); end loop;
        for r in select p.oid::regprocedure as f from pg_proc p where p.pronamespace = 'public'::regnamespace and prosecdef
          and not exists (select from pg_depend d where d.objid = p.oid and d.deptype = 'e') loop
          execute format('revoke all on function %s from public, anon', r.f); end loop;
      end $$;`,
    'variables, FOUND, CASE and RETURN': `
      do $$ <<top>> declare name text; sql text; begin
        select conname into name from pg_constraint where conrelid = 'a'::regclass and contype = 'c' limit 1;
        if found then execute format('alter table a drop constraint %I', name); end if;
        select string_agg(format('drop policy %I on a', policyname), ';' order by policyname) from pg_policies where tablename = 'a' into sql; execute sql;
        perform 1 from pg_class where relname = 'nope';
        case when found then create table c (); else create table d (); end case;
        if name is not null then return; end if; create table e ();
      end top $$;`,
    "the project's own functions": `
      create function secure(target regclass, who text default 'anon') returns void language plpgsql as $$ begin
        execute format('alter table %s enable row level security', target); execute format('revoke all on %s from %I', target, who); end $$;
      create function secure_b() returns void language sql as $$ select secure('b', who => 'authenticated') $$;
      create procedure make(variadic names text[]) language plpgsql as $$ declare n text; begin
        foreach n in array names loop execute format('create table %I ()', n); perform secure(n::regclass); end loop; end $$;
      select secure_b(); call make('c', 'd'); select secure(oid) from pg_class where relname = 'a';`,
    'an event trigger that secures new tables': `
      create function auto_rls() returns event_trigger language plpgsql as $$ declare cmd record; begin
        for cmd in select * from pg_event_trigger_ddl_commands() where command_tag in ('CREATE TABLE') and object_type = 'table' loop
          if cmd.schema_name in ('public') then execute format('alter table %s enable row level security', cmd.object_identity); end if;
        end loop; end $$;
      create event trigger ensure_rls on ddl_command_end when tag in ('CREATE TABLE') execute function auto_rls();
      create table c (); create schema app; create table app.d (); drop event trigger ensure_rls; create table e ();`,
    'a table made from a query with variables in it': `
      do $$ declare wanted int := 1; r record; begin select 2 as n into r; create table c as select id from a where id in (wanted, r.n); end $$`,
    'a body in plain quotes': `do 'begin execute ''create table c (a text default ''''x'''')''; alter table c add b int; end'`,
  }),
)('follows %s', (_, sql) => agrees(BASE + sql).then(() => {}));

test('what depends on rows is applied as uncertain, and is counted', async () => {
  const { graph, opaqueBlocks, problems } = await foldSql(
    `create table a (id int); create table b (id int);
    do $$ begin
      if exists (select from a) then alter table a enable row level security; drop table nope; end if;
      update b set id = 1;
    end $$`,
    SUPABASE,
  );
  expect(graph.tables.map(({ id, rlsEnabled, uncertain }) => [id, rlsEnabled, uncertain])).toEqual([
    ['public.a', true, true],
    ['public.b', false, undefined],
  ]);
  expect(opaqueBlocks).toMatchObject([{ line: 3, touchedObjects: ['public.a', 'public.nope'] }]);
  expect(problems).toEqual([]);
});

test('SQL built from rows is opaque, and touches what it may name', async () => {
  const touchedBy = async (sql: string) => {
    const script = `create table a (name text); create table b (); do $$ declare n text; begin for n in select name from a loop execute ${sql}; end loop; end $$`;
    return (await foldSql(script, SUPABASE)).opaqueBlocks.map(({ touchedObjects }) => touchedObjects);
  };
  expect(await touchedBy(`format('alter table %I enable row level security', n)`)).toEqual([['public.a', 'public.b']]);
  expect(await touchedBy(`format('alter table %I enable row level security', 'a_' || n)`)).toEqual([[]]);
  expect(await touchedBy(`'alter table b add ' || n || ' int'`)).toEqual([['public.b']]);
  expect(await touchedBy(`format('update %I set x = 1', n)`)).toEqual([]);
});

test('a join through a catalog that is not modelled is unknown, and is not multiplied out', async () => {
  const tables = Array.from({ length: 300 }, (_, n) => `create table t${n} (id serial primary key);`).join('');
  const { opaqueBlocks, graph } = await foldSql(
    `${tables} do $$ declare r record; begin
      for r in select t.relname, a.attname from pg_class s join pg_depend d on d.objid = s.oid join pg_class t on t.oid = d.refobjid
        join pg_attribute a on a.attrelid = t.oid where s.relkind = 'S'
      loop execute format('select max(%I) from %I', r.attname, r.relname); end loop; end $$`,
    SUPABASE,
  );
  expect([opaqueBlocks, graph.tables.filter(({ uncertain }) => uncertain)]).toEqual([[], []]);
});

test('code that would run without end is given up on', async () => {
  const { opaqueBlocks, graph } = await foldSql(
    `create function f() returns void language plpgsql as $$ begin perform f(); perform f(); perform f(); end $$; select f();
    create table after ()`,
    SUPABASE,
  );
  expect(opaqueBlocks).toMatchObject([{ reason: expect.stringContaining('too many statements') }]);
  expect(graph.tables).toHaveLength(1);
}, 60_000);
