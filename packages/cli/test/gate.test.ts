import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../sdk/src/index.js';
import { contextFor, migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { commit, git, repository } from './repository.js';
import { alarms, open, secured } from './sql.js';

const run = (cwd, tool, input = {}) => contextFor(cwd, BUILT_IN_PLUGINS).runTool(tool, input);
const gate = (cwd, input = {}) => run(cwd, 'studio-release-check', input);
const alarmsIn = async (cwd, input = {}) => alarms((await gate(cwd, input)).findings);
const configure = (cwd, config) => writeFiles(cwd, { '.sbt/config.json': JSON.stringify(config) });

describe('the example app', () => {
  it('passes with no warning, and its bad change fails for the reasons that its README gives', async () => {
    const cwd = scratch();
    cpSync(join(PACKAGE_ROOT, 'examples/helpdesk/supabase'), join(cwd, 'supabase'), { recursive: true });
    expect(await alarmsIn(cwd)).toEqual([]);
    cpSync(join(PACKAGE_ROOT, 'examples/helpdesk/bad-change'), join(cwd, 'supabase/migrations'), { recursive: true });
    const { status, findings } = await gate(cwd);
    expect(status).toBe('fail');
    expect(findings.map((finding) => `${finding.category} ${finding.objectId}`)).toEqual(
      expect.arrayContaining([
        'exposure public.ticket_exports',
        'exposure public.open_tickets',
        expect.stringMatching(/^locking public.tickets/),
      ]),
    );
  });
});

describe('the verdict', () => {
  it('warns once when the gate has no evidence, and still checks', async () => {
    const cwd = supabaseProject(open('notes'));
    expect(alarms((await run(cwd, 'studio-release-gate')).findings)).toEqual([
      'RLS_DISABLED public.notes',
      'NO_VALIDATION',
    ]);
    expect(alarms((await run(cwd, 'studio-release-gate')).findings)).toEqual(['RLS_DISABLED public.notes']);
  });

  it('follows severities from config, and --fail-on', async () => {
    const cwd = supabaseProject(open('notes'));
    configure(cwd, { rules: { RLS_DISABLED: 'warning' } });
    expect([(await gate(cwd)).status, (await gate(cwd, { failOn: 'warning' })).status]).toEqual(['pass', 'fail']);
    configure(cwd, { rules: { RLS_DISABLED: 'off', RLS_DISABLD: 'off' } });
    const { findings, suppressed } = await gate(cwd);
    expect([alarms(findings), alarms(suppressed)]).toEqual([['UNKNOWN_RULE'], ['RLS_DISABLED public.notes']]);
  });

  it('leaves out an excluded table, and no table with a longer name', async () => {
    const cwd = supabaseProject(open('log') + open('logs'));
    writeFiles(cwd, { '.sbt/scope.json': '{ "version": 1, "entities": { "public.log": "excluded" } }' });
    expect(await alarmsIn(cwd)).toEqual(['RLS_DISABLED public.logs']);
  });
});

describe('waivers', () => {
  it('cover the statement below, and keep the finding with its reason', async () => {
    const { findings, suppressed } = await gate(
      supabaseProject(`-- sbt-ignore RLS_DISABLED: public data\n${open('a')}${open('b')}`),
    );
    expect(alarms(findings)).toEqual(['RLS_DISABLED public.b']);
    expect(suppressed).toMatchObject([{ objectId: 'public.a', suppressedBy: 'waiver', reason: 'public data' }]);
  });

  it('follow their object through a rename', async () => {
    expect(
      await alarmsIn(
        supabaseProject(`-- sbt-ignore RLS_DISABLED: public data\n${open('a')}alter table a rename to b;`),
      ),
    ).toEqual([]);
  });

  it('do not cover the same statement in a later file', async () => {
    const { findings } = await gate(
      supabaseProject(secured('a'), '-- sbt-ignore TRUNCATE_DETECTED: test rows\ntruncate a;', 'truncate a;'),
    );
    expect(findings.filter(({ code }) => code === 'TRUNCATE_DETECTED').map(({ file }) => file)).toEqual([
      migrationFile(3),
    ]);
  });

  it('need a reason, and are reported when stale', async () => {
    const cwd = supabaseProject(
      `-- sbt-ignore RLS_DISABLED\n${open('a')}-- sbt-ignore RLS_DISABLED: fixed since\n${secured('b')}`,
    );
    expect(await alarmsIn(cwd)).toEqual(['RLS_DISABLED public.a', 'STALE_WAIVER', 'WAIVER_WITHOUT_REASON']);
  });

  it('in config match by pattern', async () => {
    const cwd = supabaseProject(open('lookup_a') + open('notes'));
    configure(cwd, {
      waivers: ['public.lookup_*', 'public.gone'].map((object) => ({ code: 'RLS_DISABLED', object, reason: 'public' })),
    });
    expect(await alarmsIn(cwd)).toEqual(['RLS_DISABLED public.notes', 'STALE_WAIVER']);
  });
});

describe('the baseline', () => {
  it('turns an old project green, outlives moved lines, and blocks what is new', async () => {
    const cwd = supabaseProject(open('a'), 'truncate a;');
    await run(cwd, 'studio-baseline');
    writeFiles(cwd, { [migrationFile(1)]: `\n\n${open('a')}`, [migrationFile(3)]: 'alter table a add note text;' });
    expect(await alarmsIn(cwd)).toEqual([]);
    writeFiles(cwd, { [migrationFile(4)]: `${open('b')}truncate a;` });
    expect(await alarmsIn(cwd)).toEqual(
      expect.arrayContaining(['RLS_DISABLED public.b', 'TRUNCATE_DETECTED public.a']),
    );
  });

  it('takes one code, and prunes without accepting', async () => {
    const cwd = supabaseProject(open('a') + secured('b', 'select'));
    await run(cwd, 'studio-baseline', { code: ['RLS_COVERAGE_GAP'] });
    expect(await alarmsIn(cwd)).toEqual(['RLS_DISABLED public.a']);
    writeFiles(cwd, { [migrationFile(2)]: 'revoke insert, update, delete on b from anon, authenticated;' });
    expect((await gate(cwd)).findings.map(({ code }) => code)).toContain('STALE_BASELINE');
    await run(cwd, 'studio-baseline', { prune: true });
    expect(JSON.parse(readFileSync(join(cwd, '.sbt/baseline.json'), 'utf8'))).toEqual({ version: 1, accepted: [] });
  });

  it('accepts a gap that has narrowed, and not one that has widened', async () => {
    const cwd = supabaseProject(secured('b', 'select'), 'revoke delete on b from anon, authenticated;');
    await run(cwd, 'studio-baseline');
    writeFiles(cwd, { [migrationFile(3)]: 'revoke insert on b from anon, authenticated;' });
    expect(await alarmsIn(cwd)).toEqual([]);
    writeFiles(cwd, { [migrationFile(4)]: 'grant delete on b to anon;' });
    expect(await alarmsIn(cwd)).toEqual(['RLS_COVERAGE_GAP public.b']);
  });

  it('stops the gate when it is damaged', async () => {
    const cwd = supabaseProject(open('a'));
    writeFiles(cwd, { '.sbt/baseline.json': '<<<<<<< HEAD' });
    await expect(gate(cwd)).rejects.toThrow('.sbt/baseline.json:1:1');
  });
});

describe('--since', () => {
  function branched() {
    const { cwd, remote } = repository({ [migrationFile(10)]: open('old'), [migrationFile(20)]: secured('notes') });
    git(cwd, 'switch', '-c', 'feature');
    return { cwd, remote, brought: () => alarmsIn(cwd, { since: 'main' }) };
  }

  it('reports what the branch brought, about old objects too', async () => {
    const { cwd, brought } = branched();
    expect(await brought()).toEqual([]);
    writeFiles(cwd, { [migrationFile(30)]: 'alter table notes disable row level security;' });
    expect(await brought()).toContain('RLS_DISABLED public.notes');
    expect(await brought()).not.toContain('RLS_DISABLED public.old');
  });

  it('reports an edit, but not new comments or line endings', async () => {
    const { cwd, brought } = branched();
    writeFiles(cwd, { [migrationFile(20)]: `-- Notes.\n${secured('notes')}`.replaceAll('\n', '\r\n') });
    expect(await brought()).toEqual([]);
    writeFiles(cwd, { [migrationFile(20)]: secured('notes').replace('bigint', 'uuid') });
    expect(await brought()).toEqual(['MIGRATION_EDITED']);
  });

  it('reports a deleted file', async () => {
    const { cwd, brought } = branched();
    rmSync(join(cwd, migrationFile(10)));
    expect(await brought()).toEqual(['MIGRATION_DELETED']);
  });

  it('reports a file that main has overtaken', async () => {
    const { cwd, brought } = branched();
    commit(cwd, { [migrationFile(30)]: secured('mine') });
    expect(await brought()).toEqual([]);
    git(cwd, 'switch', 'main');
    commit(cwd, { [migrationFile(40)]: secured('theirs') });
    git(cwd, 'switch', 'feature');
    expect(await brought()).toEqual(['MIGRATION_BACKDATED']);
  });

  it('says when the clone is shallow', async () => {
    const { cwd, remote } = branched();
    commit(cwd);
    git(cwd, 'push', 'origin', 'feature');
    const shallow = scratch();
    git(shallow, 'clone', '--depth', '1', '--branch', 'feature', `file://${remote}`, '.');
    await expect(gate(shallow, { since: 'origin/main' })).rejects.toMatchObject({ code: 'SHALLOW_CLONE' });
  });
});
