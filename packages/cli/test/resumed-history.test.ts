import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contextFor, migrationFile, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { candidateStatements } from '../../sql/test/generated-history.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { secured } from './sql.js';

async function results(cwd) {
  const ctx = contextFor(cwd, BUILT_IN_PLUGINS);
  const gate = await ctx.runTool('studio-release-check');
  const stored = JSON.parse(readFileSync(join(cwd, '.sbt/artifacts/studio.sql.ast/1.0.0/latest.json'), 'utf8')).data;
  expect(stored).toEqual(await ctx.need('studio.sql.ast'));
  const ast = { ...stored, parsedAt: '' };
  return JSON.parse(JSON.stringify({ gate, ast, report: await ctx.need('studio.rls.report') }));
}

/** Gates the first files, then all of them, which must give what a first run on all of them gives. */
async function grown(first: string[], later: string[]) {
  const cwd = supabaseProject(...first);
  await results(cwd);
  writeFiles(cwd, Object.fromEntries(later.map((sql, index) => [migrationFile(first.length + index + 1), sql])));
  const resumed = await results(cwd);
  // A fold from the start would have left a second checkpoint.
  expect(readdirSync(join(cwd, '.sbt/cache/checkpoint'))).toHaveLength(1);
  expect(resumed).toEqual(await results(supabaseProject(...first, ...later)));
  return resumed.gate;
}

const codesAfter = async (old: string[], later: string) =>
  (await grown([...old, 'select 1;', 'select 2;'], [later])).findings.map(({ code }) => code);

it('folds on from a checkpoint as it would from the start', async () => {
  const property = fc.asyncProperty(
    candidateStatements(90),
    fc.integer({ min: 3, max: 8 }),
    async (statements, cut) => {
      const size = Math.ceil(statements.length / 10);
      const files = Array.from({ length: 10 }, (_, n) => statements.slice(n * size, (n + 1) * size).join(';\n'));
      await grown(files.slice(0, cut), files.slice(cut));
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 25 });
});

describe('the stored schema of a long list of tables', () => {
  const tables = Array.from({ length: 45 }, (_, n) => `create table t${n} (id int generated always as identity);`);
  const first = [tables.join(''), 'select 1;', 'select 2;'];

  it.each([
    'alter sequence t7_id_seq increment by 5;',
    'grant usage on sequence t7_id_seq to pg_monitor;',
    'drop table t7; create table t7 (name text);',
    'alter table t7 rename to t; alter table t8 rename to t7; alter table t rename to t8;',
    `comment on table t7 is 'postgres://u:hunter2@h/db';`,
  ])('follows %s', (later) => grown(first, [later]));

  it('goes back when the file that changed a table is emptied', async () => {
    const cwd = supabaseProject(...first.with(2, 'alter table t7 add note text;'));
    await results(cwd);
    writeFiles(cwd, { [migrationFile(3)]: first[2] });
    expect(await results(cwd)).toEqual(await results(supabaseProject(...first)));
  });
});

describe('a new file changes what is said of old ones', () => {
  const helper = (body: string) =>
    `create or replace function is_owner(who uuid) returns boolean language sql stable as $$ select ${body} $$;`;
  const guarded = `${secured('a')} ${helper('who = auth.uid()')}
    create policy by_helper on a for update using (is_owner(user_id));
    create function wipe(who uuid) returns void language sql security definer set search_path = public
      as $$ delete from a where user_id = who and is_owner(who) $$;`;

  it.each([
    ['a weakened helper opens a policy', [guarded], helper('true'), 'POLICY_WRITE_OPEN', true],
    ['a table is back', [secured('a'), 'drop table a;'], secured('a'), 'DROP_DETECTED', false],
    [
      'a grant explains a revoke',
      [guarded, 'revoke execute on function wipe from anon;'],
      'grant execute on function wipe to anon;',
      'INEFFECTIVE_REVOKE',
      false,
    ],
    [
      'a waiver follows a rename',
      ['-- sbt-ignore RLS_DISABLED: public\ncreate table a (id int);'],
      'alter table a rename to b;',
      'RLS_DISABLED',
      false,
    ],
  ])('%s', async (_name, old, later, code, isReported) => {
    expect((await codesAfter(old, later)).includes(code)).toBe(isReported);
  });

  it('a weakened helper opens a function that calls it', async () => {
    const exposures = async (later: string) =>
      (await grown([guarded, 'select 1;', 'select 2;'], [later])).findings
        .filter(({ code, category }) => code === 'FUNCTION_BYPASSES_RLS' && category === 'exposure')
        .map(({ objectId }) => objectId);
    expect([await exposures('select 3;'), await exposures(helper('true'))]).toEqual([[], ['public.wipe(uuid)']]);
  });

  it('a function that leads into a recursion is checked alike, whatever was checked before it', async () => {
    const calls = (name: string, other: string) =>
      `create function ${name}(n int) returns setof a language plpgsql security definer as $$ begin
         if n > 0 then return query select * from ${other}(n - 1); else return query select * from a; end if; end $$;`;
    const codes = await codesAfter([secured('a'), calls('m', 'n') + calls('n', 'm')], calls('first', 'n'));
    expect(codes.filter((code) => code === 'DEFINER_PUBLIC_EXPOSURE')).toHaveLength(3);
  });
});

it('stores no secret of the files, in a cache or an artifact', async () => {
  const cwd = supabaseProject(
    `do $$ begin execute 'create role b password ''hunter2'''; end $$;
     create function f() returns text language sql as $$ select 'postgres://u:hunter2@db.example.com/x' $$;
     alter database postgres set app.key = 'sk_live_hunter2${'0'.repeat(16)}';`,
    'select 1;',
    'select 2;',
  );
  const { gate, ast } = await results(cwd);
  const files = readdirSync(join(cwd, '.sbt'), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  expect(files.filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes('hunter'))).toEqual([]);
  expect(gate.findings.filter(({ code }) => code === 'SECRET_IN_MIGRATION')).toHaveLength(3);
  expect(ast.allFunctions[0].body).toContain('u:[redacted]@');
});
