import { expect, test } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { instructionsIn, readBody, referencesOf } from '../../src/code/index.js';
import { loadParser } from '../../src/text/index.js';

const parser = await loadParser();
const { adapter } = await createDatabase();
await adapter.exec('create table t (id int, name text)');

const DECLARATIONS = `r t%rowtype; n t.id%type := 1; s text collate "C" not null default ''; k constant int = 2; a int[];
  o alias for $1; c no scroll cursor for select * from t; d cursor (low int, high int) is select id from t where id > low; u refcursor;`;

const read = (statements) =>
  readBody({ language: 'plpgsql', body: `declare ${DECLARATIONS} begin ${statements} end` }, parser);
const compile = (statements) =>
  adapter.exec(`create or replace function f(int) returns setof t language plpgsql
    as $body$declare ${DECLARATIONS} begin ${statements} end$body$`);
/** Without the outer block and its declarations. */
const instructionsOf = (statements) => instructionsIn(read(statements)).slice(10);

test.each([
  [
    'n := 1; n = 2; r.id := 3; a[1] := 4; $1 := 5; "n" := count(*) from t;',
    'assign assign assign assign assign assign',
  ],
  [
    'open c; move c; move forward 2 in c; fetch c into r; fetch last from c into n, s; close c;',
    'query query query query',
  ],
  ['open d(1, 2); open d(high := 1, low := 2);', 'assign assign assign assign'],
  [`open u scroll for select 1; open u for execute 'select $1' using n; fetch u into n;`, 'execute query'],
  ['for x in d(1, 2) loop null; end loop; for x in c loop end loop;', 'assign assign loop loop'],
  ['<<l>> for i in reverse 9..1 by 2 loop continue l when i = 3; exit; end loop l;', 'loop if leave leave'],
  ['for i in 1 .. n loop end loop; for i in r.id..r.id + 1 loop end loop;', 'loop loop'],
  ['for r in delete from t returning * loop end loop; for n, s in select 1, 2 loop end loop;', 'loop loop'],
  [`for r in execute 'select $1' using n loop return next r; end loop;`, 'execute loop return'],
  ['foreach n in array a loop end loop; foreach a slice 1 in array a loop end loop;', 'loop loop'],
  ['while n < 2 loop loop exit; end loop; end loop;', 'loop loop leave'],
  [
    `if (case when n = 1 then true end) then return; elsif n = 2 then null; else raise notice 'a;%', n; end if;`,
    'if return',
  ],
  [
    'case n when 1, 2 then return; end case; case when n = 1 then null; else return; end case;',
    'if return raise if return',
  ],
  [`return query select * from t; return query execute 'table t' using 1, 2;`, 'return execute return'],
  [`execute 'select 1' using n into strict r; execute format('%s', s) into n, s using 1;`, 'execute execute'],
  ['get diagnostics n = row_count, s := pg_context; get current diagnostics r.id = row_count;', 'assign assign assign'],
  [`assert n > 0, 'no'; raise 'a %', n using hint = 'b'; raise warning using message = 'c';`, 'if raise raise'],
  ["begin null; exception when unique_violation or sqlstate '22012' then raise; when others then end;", 'block raise'],
  ['<<b>> declare exception int; begin exception := 1; exit b; end b;', 'block assign assign leave'],
  [
    'perform 1; call p(); select * into strict r from t; insert into t values (1) returning id into r.id;',
    'query query query query',
  ],
  [
    'with w as (select 1) insert into t select * from w; merge into t using t o on true when matched then delete;',
    'query query',
  ],
  [
    'commit; rollback and chain; set local role anon; lock t; notify x; create table z ();',
    'utility utility utility utility utility utility',
  ],
  ['create function g() returns int begin atomic select case when true then 1 end; end; return;', 'utility return'],
  ['create rule x as on insert to t do also (select 1; select 2);', 'utility'],
])('reads what PostgreSQL compiles: %s', async (statements, kinds) => {
  await compile(statements);
  expect(instructionsOf(statements).map(({ run }) => run)).toEqual(kinds.split(' '));
});

test.each([
  'if n then return; end;',
  'exit when;',
  'n := 1 +;',
  'selec 1;',
  'loop return; end if;',
  'return',
  'close c c;',
])('refuses what PostgreSQL refuses: %s', async (statements) => {
  await expect(compile(statements)).rejects.toThrow();
  expect(read(statements)).toBeUndefined();
});

test('keeps the field that is assigned, the error that is raised and the query behind a cursor', () => {
  expect(
    instructionsOf(
      `r.id := o; raise sqlstate '42P07'; raise 'x' using errcode = 'check_violation'; fetch c into r.id;`,
    ),
  ).toMatchObject([
    { variable: 'r', field: 'id', value: { path: ['o'] } },
    { condition: '42p07' },
    { condition: 'check_violation' },
    { cursor: true, into: ['r.id'], query: { from: [{ table: 't' }] } },
  ]);
});

test('loses no call, whatever syntax it stands in', () => {
  const { calls } = referencesOf(
    read(`perform json_object('a': f1()), xmlelement(name x, f2()), a[f3():f4()], sum(f5()) filter (where f6()) over (order by f7())
      from t left join t o on f8() group by f9() except values (1), (f10()) limit f11(); while f12() loop end loop;`),
  );
  expect(calls.filter(({ name }) => /^f\d+$/.test(name))).toHaveLength(12);
});
