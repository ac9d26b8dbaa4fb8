import { describe, expect, it } from 'vitest';
import { commit, repository } from '../../cli/test/repository.js';
import { intentSyncPlugin } from '../../plugin-intent-sync/src/index.js';
import { introspectPlugin } from '../../plugin-introspect/src/index.js';
import { sqlParsePlugin } from '../../plugin-sql-parse/src/index.js';
import { createDatabase } from '../../postgres/test/server.js';
import { BASE } from '../../rules/test/schema/case-parts.js';
import { contextIn, findingsOf } from '../../rules/test/schema/findings.js';
import { contextFor, migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { lintPlugin } from '../src/index.js';
import { matrixMarkdown } from '../src/present-matrix.js';

const run = (cwd, tool, input = {}) => contextIn(cwd).runTool(tool, input);
const codesOf = (findings) => findings.filter(({ severity }) => severity !== 'info').map(({ code }) => code);

async function live(sql, ...migrations) {
  const { url, adapter } = await createDatabase({ supabase: true });
  await adapter.exec(sql);
  const ctx = contextFor(
    supabaseProject(...migrations),
    [sqlParsePlugin, introspectPlugin, intentSyncPlugin, lintPlugin],
    { dbUrl: url },
  );
  await ctx.runTool('studio-introspect');
  return ctx;
}

describe('studio-access', () => {
  it('gives each level, with what is behind it', async () => {
    const cwd = supabaseProject(
      `${BASE} create policy shown on notes for select to anon using (org_id = 1); create table open (id int);`,
    );
    const matrix = await run(cwd, 'studio-access');
    const cell = (id, role, command) =>
      matrix.objects
        .find((object) => object.id === id)
        .cells.find((each) => each.role === role && each.command === command);
    expect(cell('public.notes', 'authenticated', 'update')).toMatchObject({
      level: 'own',
      via: ['authenticated'],
      policies: ['public.notes.own'],
    });
    expect(cell('public.notes', 'anon', 'select')).toMatchObject({ level: 'conditional', reachesOthers: true });
    expect([cell('public.notes', 'anon', 'delete').level, cell('public.open', 'anon', 'delete').level]).toEqual([
      'none',
      'all',
    ]);
    expect(matrixMarkdown(matrix)).toContain('| `public.open` | anon | all | all | all | all |');
  });

  it('says what a branch opens and closes', async () => {
    const { cwd } = repository({ [migrationFile(1)]: BASE });
    commit(cwd, {
      [migrationFile(2)]:
        'create policy shown on notes for select to anon using (true); revoke delete on notes from authenticated;',
    });
    const { changes } = await run(cwd, 'studio-access', { since: 'origin/main' });
    expect(changes.map(({ text }) => text)).toEqual([
      'anon can now read public.notes (every row)',
      'authenticated can no longer delete from public.notes',
    ]);
  });
});

describe('studio-rls-check', () => {
  it('proposes policies that run and leave nothing to report', async () => {
    const sql = `create table org_members (org_id int, user_id uuid); create table docs (org_id int); create table drafts ("userId" uuid); create table jobs (id int);`;
    const { proposals } = await contextIn(supabaseProject(sql)).need('studio.rls.plan');
    expect(proposals.map(({ objectId, basis }) => `${objectId} ${basis}`)).toEqual([
      'public.docs member',
      'public.drafts owner',
      'public.jobs closed',
      'public.org_members owner',
    ]);
    const proposed = proposals.map((proposal) => proposal.sql).join('\n');
    await (await createDatabase({ supabase: true })).adapter.exec(sql + proposed);
    expect(codesOf(await findingsOf(sql, proposed))).toEqual([]);
  });

  it('checks plain Postgres only once it names API roles', async () => {
    const cwd = scratch({
      'migrations/1_a.sql': 'create role web; create table t (id int); grant select on t to web;',
    });
    expect(codesOf((await run(cwd, 'studio-rls-check')).findings)).toEqual([]);
    writeFiles(cwd, { '.sbt/config.json': '{ "api": { "roles": ["web"] } }' });
    expect(codesOf((await run(cwd, 'studio-rls-check')).findings)).toEqual(['RLS_DISABLED']);
  });

  it('blocks on drift in the database, but not on what a pending migration fixes', async () => {
    const table = 'create table t (id int primary key);';
    const secure = 'alter table t enable row level security; revoke all on t from anon, authenticated;';
    const severities = async (...migrations) =>
      (await (await live(table, ...migrations)).need('studio.rls.report')).findings.map((finding) => finding.severity);
    expect([await severities(table + secure), await severities(table, secure)]).toEqual([['error'], ['warning']]);
  });

  it('reports served queues and what GraphQL shows', async () => {
    const cwd = supabaseProject('create extension pgmq; create extension pg_graphql; create table t (id int);');
    writeFiles(cwd, { 'supabase/config.toml': '[api]\nschemas = ["public", "pgmq_public"]' });
    expect((await run(cwd, 'studio-rls-check')).findings.map(({ code }) => code)).toEqual(
      expect.arrayContaining(['QUEUE_EXPOSED', 'GRAPHQL_SCHEMA_VISIBLE']),
    );
  });

  it('reports an outdated extension from a live snapshot', async () => {
    const ctx = await live("create extension citext schema extensions version '1.4'", '');
    expect(codesOf((await ctx.need('studio.rls.report')).findings)).toEqual(['EXTENSION_OUTDATED']);
  });
});

it('studio-endpoint-map lists what PostgREST serves', async () => {
  const sql = `${BASE}
    create schema private; create table private.t (id int);
    create table events (id int) partition by list (id); create table events_1 partition of events for values in (1);
    create function named(n int) returns int stable return n; create function raw(json) returns int return 1;
    create function unnamed(int) returns int return 1; create procedure work() language sql as '';
    create function stamp() returns trigger language plpgsql as 'begin return new; end';`;
  const ctx = await live(sql, sql);
  await ctx.runTool('studio-intent-init');
  const { endpoints } = await ctx.runTool('studio-endpoint-map');
  expect(endpoints.map(({ path, methods, allowedRoles }) => `${path} ${methods} ${allowedRoles}`)).toEqual([
    '/events GET,POST,PATCH,DELETE anon,authenticated',
    '/members GET authenticated',
    '/notes GET,POST,PATCH,DELETE authenticated',
    '/profiles GET authenticated',
    '/rpc/named GET,POST anon,authenticated',
    '/rpc/raw POST anon,authenticated',
  ]);
});
