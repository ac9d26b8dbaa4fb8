import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSql, possibleChanges } from '../../src/changes/index.js';
import { foldSql } from '../../src/fold/index.js';
import { candidateStatements } from '../generated-history.js';

const changesIn = async (sql: string) => (await parseSql(sql)).statements.flatMap(({ changes }) => changes);
const kindsIn = async (sql: string) =>
  (await changesIn(sql)).map((change) => (change.kind === 'syntaxError' ? `error ${change.line}` : change.kind));

test('expressions keep their text and their facts', async () => {
  expect(
    await changesIn(`alter table "é" add a text default lower('é,') collate "C" not null, alter b type bigint using b::text::bigint,
      add check (a is not null and (not b is null) and m <> 'new'::mood) not valid`),
  ).toMatchObject([
    { action: 'setType', using: { text: 'b::text::bigint', shape: 'column', casts: ['text', 'bigint'] } },
    { action: 'addColumn', column: { notNull: true, default: { text: "lower('é,')", calls: [{ name: 'lower' }] } } },
    { constraint: { notValid: true, expression: { literals: [{ value: 'new', type: 'mood' }] } } },
  ]);
});

test('writes say what they touch', async () => {
  expect(
    await changesIn(`update t set a = 'x' where 1 = 1; with gone as (delete from u where id in (select id from w limit 5) returning *)
      insert into t select * from gone; delete from t where a = 1 returning a`),
  ).toMatchObject([
    { verb: 'update', filtered: undefined, columns: ['a'], uses: { literals: [{ value: 'x', column: 'a' }] } },
    { verb: 'delete', table: { name: 'u' }, filtered: true, limited: true, uses: { relations: [{ name: 'w' }] } },
    { verb: 'insert', rowCount: undefined },
    { verb: 'delete', where: { text: 'a = 1' } },
  ]);
});

test.each([
  ['create table a ()\ncreate table b ();', ['error 2', 'createTable', 'createTable']],
  [
    "insert into a values ('x);\ncreate table b (c text default 'y');\ndrop table c;",
    ['error 2', 'createTable', 'drop'],
  ],
  ['alter table a ad x int,\ndrop column y;\ndrop table c;', ['error 1', 'drop']],
  ['create functoin f() as $$\ndrop table a;\n$$;\ncreate table b ();', ['error 1', 'createTable']],
  ['do $$ begin\ncreate policy if not exists p on t using (true);\nend $$;', ['error 2', 'do']],
  ['do $$ begin\nif true then null;\nend $$;', ['error 3']],
  ['\\restrict abc\ncopy t from stdin;\ndrop table t;\n\\.\n\\i other.sql', ['other', 'data', 'opaque']],
])('one fault is one error, and hides nothing: %j', async (sql, kinds) => {
  expect(await kindsIn(sql)).toEqual(kinds);
});

test('bulk data is read without a tree for each row, and a fault in it is still found', async () => {
  const rows = Array.from({ length: 120_000 }, (_, n) => `(${n}, 'row ${n}', now())`);
  expect(await changesIn(`insert into t values ${rows.join(',\n')} on conflict do nothing`)).toMatchObject([
    { rowCount: 120_000, onConflict: 'nothing' },
  ]);
  expect(await kindsIn(`insert into t values ${rows.with(100_000, '(1, , 2)').join(',\n')}`)).toEqual(['error 100001']);
  const { statements, statementCount } = await parseSql(
    `${rows.map((row) => `insert into t values ${row};\n`).join('')}drop table t`,
  );
  expect([statements.map(({ line }) => line), statementCount]).toEqual([[1, 120_001], 120_001]);
}, 60_000);

test('a DO block lists all that it may run', async () => {
  const changes = await changesIn(
    `do $$ begin if x then truncate a; else execute 'drop ' || 'table b'; end if; execute y; end $$`,
  );
  expect(possibleChanges(changes).map(({ kind }) => kind)).toEqual(['do', 'truncate', 'drop', 'opaque']);
});

test('waivers are comments, in DO blocks too, and never strings', async () => {
  const { waivers } = await parseSql(
    `-- sbt-ignore A_B, C: it: is fine\nselect '-- sbt-ignore D: no';\ndo $$ begin\n/* sbt-ignore EE */ null; end $$; -- sbt-ignore FF because`,
  );
  expect(waivers.map(Object.values)).toEqual([
    ['A_B', 'it: is fine', 1],
    ['C', 'it: is fine', 1],
    ['EE', '', 4],
    ['FF', '', 4],
  ]);
});

test('no history, however wrong or mangled, makes the fold throw or stumble', async () => {
  const cuts = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom('', "'", '"', '$$', ';', '(', ' end ', '/*')), {
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(candidateStatements(), cuts, async (statements, edits) => {
      const sql = edits.reduce(
        (text, [at, length, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + length),
        statements.join(';\n'),
      );
      const { opaqueBlocks } = await foldSql(sql, { profile: 'supabase' });
      expect(opaqueBlocks.filter(({ reason }) => reason.includes('could not be followed'))).toEqual([]);
    }),
    { seed: 1, numRuns: 80 },
  );
}, 60_000);
