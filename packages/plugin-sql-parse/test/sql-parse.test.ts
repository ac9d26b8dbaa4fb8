import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contextFor, migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { candidateStatements } from '../../sql/test/generated-history.js';
import { sqlParsePlugin } from '../src/index.js';

const astOf = (root: string) => contextFor(root, [sqlParsePlugin]).need('studio.sql.ast');

test('the artifact has the state after the last file, and what each file did', async () => {
  const ast = await astOf(
    supabaseProject(
      `create table notes (id int, body text); -- drop table notes
       create function f() returns void language sql as 'truncate notes'; create table scratch (); drop table scratch;`,
      'begin;\nalter table notes drop body;\nalter table notes rename to memos; create policy p on memos for select using (true); commit;',
    ),
  );
  expect(ast.allEntities).toMatchObject([
    {
      id: 'public.memos',
      columns: [{ name: 'id', type: 'integer', nullable: true }],
      origin: { file: migrationFile(1), line: 1 },
    },
  ]);
  expect(ast.files).toMatchObject([
    {
      statementCount: 4,
      entities: [{ id: 'public.notes' }],
      riskMeta: { riskFlags: { hasTransaction: false, hasDestructive: false } },
    },
    {
      policies: [{ id: 'public.memos.p', command: 'SELECT' }],
      riskMeta: { riskFlags: { hasTransaction: true, hasDestructive: true } },
    },
  ]);
});

test('roles.sql runs first, and down parts do not run', async () => {
  const root = supabaseProject('grant editor to authenticated');
  writeFiles(root, { 'supabase/roles.sql': 'create role editor bypassrls' });
  expect((await astOf(root)).otherParts.roles).toContainEqual(
    expect.objectContaining({ name: 'editor', bypassRls: true }),
  );
  const dbmate = scratch({
    'db/migrations/1_a.sql': '-- migrate:up\ncreate table a ();\n-- migrate:down\ndrop table a;',
  });
  expect((await astOf(dbmate)).allEntities).toHaveLength(1);
});

test('keys stay out of the artifact', async () => {
  const key = `sk_live_${'a1'.repeat(12)}`;
  const ast = await astOf(
    supabaseProject(`create table t (a text default '${key}' check (a <> '${key}')); create policy p on t using (a = '${key}');
      create function f(k text default '${key}') returns trigger language plpgsql set app.key = '${key}' as $$ begin perform '${key}'; end $$;
      create trigger g after insert on t execute function supabase_functions.http_request('${key}');`),
  );
  expect(JSON.stringify(ast)).not.toContain(key);
  expect(ast.allFunctions[0]!.body).toBe(" begin perform '[redacted]'; end ");
});

test('a waiver covers its statement, and its objects under their last names', async () => {
  const { waivers } = await astOf(
    supabaseProject(
      `-- sbt-ignore RLS_DISABLED: public data
      create table a (
        id int);
      do $$ begin
        create table b ();
        -- sbt-ignore RLS_DISABLED: so is this
        create table c ();
      end $$;
      -- sbt-ignore DROP_DETECTED: nothing follows`,
      'alter table a rename to z; create table a ()',
    ),
  );
  expect(waivers.map(({ statement }) => statement)).toEqual([
    { line: 2, endLine: 3, objectIds: ['public.z'] },
    { line: 7, endLine: 7, objectIds: ['public.c'] },
    undefined,
  ]);
});

test('a cached result equals an uncached one, after edits, deletions and damage', async () => {
  const comparable = async (root: string) => JSON.parse(JSON.stringify({ ...(await astOf(root)), parsedAt: '' }));
  await fc.assert(
    fc.asyncProperty(
      fc.array(candidateStatements(25), { minLength: 4, maxLength: 4 }),
      fc.nat(2),
      fc.boolean(),
      async (scripts, victim, isDamaged) => {
        const [edit, ...files] = scripts.map((statements) => statements.join(';\n'));
        const root = supabaseProject(...files);
        const cache = join(root, '.sbt/cache/checkpoint');
        await astOf(root);
        writeFiles(root, { [migrationFile(1)]: `${files[0]};\nselect 1` });
        await astOf(root);
        rmSync(join(root, migrationFile(victim + 1)));
        writeFiles(root, { [migrationFile(victim * 2)]: edit! });
        if (isDamaged) for (const name of readdirSync(cache)) writeFileSync(join(cache, name), 'damaged');
        const cached = await comparable(root);
        rmSync(join(root, '.sbt'), { recursive: true });
        expect(cached).toEqual(await comparable(root));
      },
    ),
    { seed: 1, numRuns: 12 },
  );
}, 60_000);
