import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseSql } from '../../src/changes/parse-sql.js';
import { Source } from '../../src/changes/read/source.js';
import { changesOf } from '../../src/changes/read/statement.js';
import { loadParser } from '../../src/text/index.js';

const changesIn = async (sql: string) => (await parseSql(sql)).statements.flatMap(({ changes }) => changes);

it('reads a grant from the parts of earlier ones as the parser does', async () => {
  const grant = fc.tuple(
    fc.constantFrom('grant all', 'REVOKE ALL', 'grant select, update', 'revoke execute', 'grant usage'),
    fc.constantFrom('t', 'table "a to b"', 'function s.f(int, text[])', 'all tables in schema a, b', 'schema s', 'to'),
    fc.constantFrom('to anon', 'from "anon", public', 'TO PUBLIC', 'from anon cascade', 'to "x to y"', 'to select'),
  );
  const kindsOnly = (changes) => changes.map((change) => (change.kind === 'syntaxError' ? change.kind : change));
  await fc.assert(
    fc.asyncProperty(grant, async ([verb, target, roles]) => {
      // With a comment in it, a grant always goes to the parser.
      const parsed = await changesIn(`${verb} /**/ on ${target} ${roles}`);
      expect(kindsOnly(await changesIn(`${verb} on ${target} ${roles}`))).toEqual(kindsOnly(parsed));
    }),
    { seed: 5, numRuns: 600 },
  );
});

it('reads a grant on a function that an ALTER has named', async () => {
  const target = 'FUNCTION "s"."dumped"("a" "text", OUT b int[])';
  await changesIn(`grant all on t to anon; ALTER ${target} OWNER TO "postgres"`);
  expect(await changesIn(`grant all on ${target} to anon`)).toEqual(
    await changesIn(`grant all /**/ on ${target} to anon`),
  );
});

const body = `select 'é $$ ' -- ${'long '.repeat(100)}\n`;

it.each([
  [
    `create function f(a text default $d$x$d$) returns text as $b$${body}$b$ language sql`,
    { args: [{ default: '$d$x$d$' }] },
  ],
  [
    `create function f("é" int default 1 + 2) returns text as $b$${body}$b$ language sql security definer set search_path = ''`,
    { args: [{ default: '1 + 2' }], security: 'definer', settings: [{ name: 'search_path' }] },
  ],
  [
    `create function f(a text default ' as $$x$$') returns text /* as $$y$$ */ as $b$${body}$b$ language sql`,
    { args: [{ default: "' as $$x$$'" }] },
  ],
  [`create function f() returns text -- as $$y$$\n as $b$${body}$b$ language sql`, {}],
])('keeps a long body and all around it', async (sql, expected) => {
  expect(await changesIn(sql)).toMatchObject([{ kind: 'createFunction', body, language: 'sql', ...expected }]);
});

it('places a syntax error after a long body', async () => {
  expect(await changesIn(`create function f() returns text as $b$${body}$b$ langage sql`)).toMatchObject([
    { kind: 'syntaxError', line: 2, column: 5 },
  ]);
});

it('reads a statement about one object from the parts of earlier ones as the parser does', async () => {
  const name = fc.constantFrom(
    'f',
    'F',
    '"F"',
    'select',
    '"a b"',
    '"a""b"',
    '1x',
    'n'.repeat(64),
    `"${'n'.repeat(64)}"`,
  );
  const routine = fc
    .tuple(
      fc.constantFrom(
        'alter function %s owner to postgres',
        'alter function %s owner to current_user',
        'alter function %s security definer',
        'alter function if exists %s owner to postgres',
        'DROP FUNCTION IF EXISTS %s CASCADE',
        'drop function %s, g',
        'revoke all on function %s from public, "anon"',
        'grant execute on function %s, g to anon',
      ),
      fc.constantFrom('public.', '"Api".', 'select.'),
      name,
      fc.constantFrom('()', ' (a int, "b" text[])', '(out x int)', '(,)', '("a)'),
    )
    .map(([frame, ...target]) => frame.replace('%s', target.join('')));
  const policy = fc
    .tuple(fc.constantFrom('', 'if exists '), name, fc.constantFrom('on t', 'on "s".t cascade', 'on', 'on t x'))
    .map(([ifExists, ...rest]) => `drop policy ${ifExists}${rest.join(' ')}`);
  const kindsOrAll = (changes) => changes.map((change) => (change.kind === 'syntaxError' ? change.kind : change));
  await fc.assert(
    fc.asyncProperty(fc.oneof(routine, routine, policy), async (sql) => {
      expect(kindsOrAll(await changesIn(sql))).toEqual(kindsOrAll(await changesIn(sql.replace(' ', ' /**/ '))));
    }),
    { seed: 6, numRuns: 3000 },
  );
});

async function expectAsParsed(sql: string) {
  const parser = await loadParser();
  const { tree } = parser.statement(sql);
  const changes = await changesIn(sql);
  if (tree) expect(changes).toEqual(changesOf(tree, new Source(sql, parser)));
  else expect(changes[0].kind).toBe('syntaxError');
}

const joined = (...choices: string[][]) =>
  fc.tuple(...choices.map((each) => fc.constantFrom(...each))).map((parts) => parts.join(''));

it('reads a function from the parts of earlier ones as the parser does', async () => {
  const routine = joined(
    ['create function ', 'CREATE OR REPLACE FUNCTION ', 'create procedure '],
    ['public.', '"Api".', ''],
    ['f', 'F', '"F"', 'select', 'n'.repeat(64)],
    [
      '()',
      ' (a int, "B" text[] default \'{}\')',
      '(a numeric(5, 2) = 1, variadic b int[])',
      '(out x int)',
      '(inout x int)',
      "(a text default ')')",
      '(a int -- )\n)',
      '(,)',
    ],
    [' returns int', ' returns table (x int, y text)', ' returns setof t', ''],
    [' language sql as $$', " security definer set search_path = '' as $$", ' /* as $$select 1$$ */ as $$'],
    ['select 1', "select 'é'", ''],
    ['$$', '$$ stable', "$$, 'symbol' language c", '$$ return 1', '$$ langage sql'],
  );
  await fc.assert(fc.asyncProperty(routine, expectAsParsed), { seed: 7, numRuns: 4000 });
});

it('reads a policy with the conditions of earlier ones as the parser does', async () => {
  const conditions = [
    'true',
    'a',
    'owner = auth.uid()',
    "/* ) */ 'é)' = t.name::mood -- c\n",
    'exists (select from m join n using (id) where m.check)',
    'a, b',
    '(a',
    '',
  ];
  const clause = (keyword: string) => ['', ` ${keyword}`, ...conditions.map((each) => ` ${keyword} (${each})`)];
  const policy = joined(
    ['create policy p on ', 'ALTER POLICY "é using (a)" ON '],
    ['t', 'public.using', 'public.check for update to anon', 't with check (a)'],
    clause('using'),
    clause('WITH CHECK'),
  );
  await fc.assert(fc.asyncProperty(policy, expectAsParsed), { seed: 8, numRuns: 3000 });
});
