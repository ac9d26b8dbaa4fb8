import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '@sbtools/sdk';
import { expect, it } from 'vitest';
import { contextFor, migrationFile, supabaseProject } from '../../sdk/test/scratch.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { sbt } from './run-sbt.js';
import { open, secured } from './sql.js';

const PADDING = `-- ${'é '.repeat(3000)}\n`;
const definer = (n: number) =>
  `create function public.peek_${n}(who uuid) returns setof public.t${n} language sql security definer
   set search_path = '' as $$ select * from public.t${n} where user_id = who $$;`;

/** The second thread reads the helper before a later file changes what it answers. */
const helper = (answer: string) =>
  `create or replace function public.may_see(who uuid) returns boolean language plpgsql security definer
   set search_path = '' as $$ begin return ${answer}; end $$;`;
const guarded = (table: string) =>
  `create policy helped on public.${table} for select using (public.may_see(user_id));`;

/** Long enough for a second thread, with something for each kind of check to find. */
const HISTORY = [
  ...Array.from({ length: 120 }, (_, n) => `${PADDING}${n % 7 ? secured(`t${n}`) : open(`t${n}`)}${definer(n)}`),
  `${PADDING}create index on t1 (user_id);`,
  `${PADDING}create index on t1 (user_id);`,
  "select 'postgres://u:hunter2@h/db'; create tabel x ();",
  `select ${'('.repeat(100_000)}1${')'.repeat(100_000)};`,
  'alter table t2 drop column user_id cascade;',
  `${helper('who = auth.uid()')}${guarded('t3')}`,
  'select 1;',
  'select 2;',
];

it.each([['--json'], ['--json', '--debug']])('gives the findings that one thread gives (run %#)', async (...flags) => {
  const alone = await contextFor(supabaseProject(...HISTORY), BUILT_IN_PLUGINS).runTool('studio-release-check');
  const { json } = sbt(supabaseProject(...HISTORY), 'studio-release-check', ...flags);
  expect(json).toEqual(JSON.parse(JSON.stringify(alone)));
  expect(new Set(json.findings.map(({ code }) => code)).size).toBeGreaterThan(5);
});

it('judges a policy by the last version of the function that it calls', () => {
  const codesOf = (...last: string[]) =>
    sbt(supabaseProject(...HISTORY, ...last), 'studio-release-check', '--json')
      .json.findings.filter(({ objectId }) => objectId === 'public.t3.helped')
      .map(({ code }) => code);
  expect(codesOf()).not.toContain('POLICY_PUBLIC_READ');
  expect(codesOf(helper('true'))).toContain('POLICY_PUBLIC_READ');
});

it('keeps zod out of the second thread', () => {
  const holdsZod = (name: string) => readFileSync(join(PACKAGE_ROOT, 'dist', name), 'utf8').includes('ZodError');
  expect([holdsZod('main.cjs'), holdsZod('thread-jobs.cjs')]).toEqual([true, false]);
});

it('gives them again over what another build has stored', () => {
  const cwd = supabaseProject(...HISTORY);
  const { json } = sbt(cwd, 'studio-release-check', '--json');
  for (const name of readdirSync(join(cwd, '.sbt'), { recursive: true, encoding: 'utf8' })) {
    if (!/\.(cache|json)$/.test(name)) continue;
    const path = join(cwd, '.sbt', name);
    const text = readFileSync(path, 'latin1');
    writeFileSync(path, name.endsWith('.cache') ? `0${text}` : text.replace('"toolVersion": "', '$&0'), 'latin1');
  }
  expect(sbt(cwd, 'studio-release-check', '--json').json).toEqual(json);
});

it('refuses a file that is not text', () => {
  const cwd = supabaseProject(...HISTORY);
  writeFileSync(join(cwd, migrationFile(60)), Buffer.from([0, 1, 2, 0xff, 0, 0, 0, 0x80]));
  const { code, text } = sbt(cwd, 'studio-release-check', '--json');
  expect([code, text]).toEqual([2, expect.stringContaining(migrationFile(60))]);
});
