import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { migrationFile, scratch, supabaseProject, writeFiles } from '../../../sdk/test/scratch.js';
import { sbt } from '../run-sbt.js';
import { hasNoBrowser, openStudio } from './browser.js';

const secured = (table: string, columns = 'body text') => `
create table public.${table} (id int primary key, user_id uuid, ${columns});
alter table public.${table} enable row level security;
create policy own on public.${table} for all to authenticated using (user_id = (select auth.uid()));
`;

/** A project whose migrations are applied to a new database. */
async function applied(...migrations: string[]) {
  const { url, adapter } = await createDatabase({ supabase: true });
  const cwd = supabaseProject(...migrations);
  const run = sbt(cwd, 'migrate', 'apply', '--db-url', url);
  expect(run.code, run.text).toBe(0);
  return { cwd, url, adapter };
}

describe.skipIf(hasNoBrowser)('the dashboard', () => {
  it('takes an empty folder to an applied table', async () => {
    const { url, adapter } = await createDatabase({ supabase: true });
    const { page, press, follow, see, checkAccessibility } = await openStudio(scratch(), '--db-url', url);
    await see('No migrations yet');
    await follow('Open the Schema Builder');
    await press('Initialize Greenfield Project');
    await see('ready for its first table');

    await page.getByLabel('Name', { exact: true }).fill('notes');
    await page.getByLabel('Name of column 1').fill('user_id');
    await page.getByLabel('Type of column 1').fill('uuidd');
    await see(/Did you mean uuid/);
    await page.getByLabel('Type of column 1').fill('uuid');
    await see('user_id uuid not null');
    await checkAccessibility();
    await press('Generate Migration');
    await follow('Add a policy');
    await see('create policy');
    await press('Generate Migration');

    await follow('Plan and apply');
    await see('2 migrations');
    await checkAccessibility();
    await press('Apply…');
    expect(await page.getByRole('dialog').innerText()).toContain(new URL(url).pathname);
    await press('Apply 2 migrations');
    await see('Applied 2 migrations');
    await checkAccessibility();
    expect(await adapter.query("select distinct tablename from pg_policies where schemaname = 'public'")).toEqual([
      { tablename: 'notes' },
    ]);

    await page.getByRole('dialog').getByRole('link', { name: 'See the history' }).click();
    await see('create policy');
    await checkAccessibility();
  });

  it('writes a migration from each of the other forms, and they apply', async () => {
    const { cwd, url, adapter } = await applied(secured('notes'));
    const { page, press, visit, see } = await openStudio(cwd, '--db-url', url);
    const forms = {
      column: { Name: 'stars', Type: 'integer' },
      index: { user_id: true },
      constraint: { Check: true, Condition: 'stars > 0' },
      policy: { Custom: true, Name: 'starred', 'Rows that they can reach (USING)': 'stars = 5' },
      function: { Name: 'one', Returns: 'integer', Body: 'select 1' },
      rpc: { Name: 'two', Returns: 'integer', Body: 'select 2' },
      view: { Name: 'best', Query: 'select id from public.notes where stars = 5' },
    };
    for (const [form, fields] of Object.entries(forms)) {
      await visit(`/schema-builder?form=${form}&table=public.notes`);
      for (const [label, value] of Object.entries(fields)) {
        const field = page.getByLabel(label, { exact: true });
        await (value === true ? field.check() : field.fill(value));
      }
      await press('Generate Migration');
      await see(/^Wrote \d/);
    }
    const run = sbt(cwd, 'migrate', 'apply', '--db-url', url);
    expect(run.code, run.text).toBe(0);
    await adapter.exec('insert into notes (id, stars) values (7, 5), (8, 1)');
    expect(await adapter.query('select id, one(), two() from best')).toEqual([{ id: 7, one: 1, two: 2 }]);
    await expect(adapter.exec('update notes set stars = 0')).rejects.toThrow('check constraint');
  });

  it('adopts a database through both checkpoints', async () => {
    const { cwd, url, adapter } = await applied(secured('notes'), secured('tags'));
    await adapter.exec('alter table tags add legacy text; create table stray (id int)');
    const { page, press, visit, see, checkAccessibility } = await openStudio(cwd, '--db-url', url);
    await visit('/drift');
    await see('public.tags.legacy');
    await checkAccessibility();

    await visit('/adoption');
    await press('Start Adoption');
    await see('Waiting for review');
    await checkAccessibility();
    await page.reload();
    await press('Resume');
    await see('Waiting for approval');
    await see('Only in the database');
    await press('Resume');
    await see('Completed');

    await press('Manage public.tags');
    await press('Exclude public.stray');
    await page.getByRole('row', { name: /public\.stray Excluded/ }).waitFor();
    expect(JSON.parse(readFileSync(join(cwd, '.sbt/scope.json'), 'utf8')).entities).toEqual({
      'public.stray': 'excluded',
      'public.tags': 'managed',
    });
    await press('Map Endpoints');
    await page.getByRole('table', { name: 'Endpoints' }).getByText('/notes').waitFor();
    await checkAccessibility();
  });

  it('blocks an apply that the gate fails, until the file is corrected in the editor', async () => {
    const { cwd, url, adapter } = await applied(secured('notes'));
    const { page, press, follow, visit, see, checkAccessibility } = await openStudio(cwd, '--db-url', url);
    await visit('/migrations');
    await see('Read-only');
    await visit('/migrations/plan');
    await see('Nothing to apply');

    writeFiles(cwd, { [migrationFile(2)]: 'create table public.leaky (id int primary key);\n' });
    await see('The release gate blocks this apply');
    expect(await page.getByRole('button', { name: 'Apply…' }).isDisabled()).toBe(true);
    await follow('See the findings');
    await checkAccessibility();
    await follow(/_change\.sql:1/);
    await page.locator('.cm-lintRange-error').first().waitFor();
    await checkAccessibility();

    await page.keyboard.press('ControlOrMeta+End');
    await page.keyboard.type('revoke all on public.lea');
    await page.getByRole('option', { name: /leaky/ }).click();
    await page.keyboard.insertText(' from anon, authenticated;');
    await see('No findings in this file');
    expect(sbt(cwd, 'studio-release-check').code).toBe(1);
    await page.reload();
    await press('Save');
    await see('Saved');

    await follow(/^Plan and apply/);
    await press('Apply…');
    await press('Apply 1 migration');
    await see('Applied 1 migration');
    expect(await adapter.query("select has_table_privilege('anon', 'leaky', 'select') as open")).toEqual([
      { open: false },
    ]);
  });

  it('applies only what was reviewed', async () => {
    const { url, adapter } = await createDatabase({ supabase: true });
    const cwd = supabaseProject(secured('notes'));
    const { page, press, visit } = await openStudio(cwd, '--db-url', url);
    await visit('/migrations/plan');
    await press('Apply…');
    writeFiles(cwd, { [migrationFile(2)]: secured('unseen') });
    await press('Apply 1 migration');
    await page.getByRole('dialog').getByRole('alert').waitFor();
    expect(await adapter.query("select tablename from pg_tables where schemaname = 'public'")).toEqual([]);
  });

  it('drops a column, exports its values and restores them', async () => {
    const { cwd, url, adapter } = await applied(secured('notes'));
    await adapter.exec("insert into notes (id, body) values (1, 'first'), (2, '<b>second</b>')");
    writeFiles(cwd, { [migrationFile(2)]: 'alter table public.notes drop column body;' });
    const { page, press, follow, visit, see, checkAccessibility } = await openStudio(cwd, '--db-url', url);
    await visit('/migrations/plan');
    await see('Over budget');
    await page.getByLabel('Allow destructive steps').check();
    await press('Apply…');
    await press('Apply 1 migration');
    await follow('See the kept data');
    await see('<b>second</b>');
    await checkAccessibility();

    const [download] = await Promise.all([page.waitForEvent('download'), press('Export CSV')]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split(/\r?\n/),
    ).toEqual(['id,body', '1,first', '2,<b>second</b>']);
    await press('Restore…');
    await press('Restore 2 rows');
    await see('Restored public.notes.body');
    expect(await adapter.query('select body from notes order by id')).toEqual([
      { body: 'first' },
      { body: '<b>second</b>' },
    ]);
  });

  it('writes an approved rename from the declared schema', async () => {
    const cwd = supabaseProject(secured('people', 'phone text'));
    writeFiles(cwd, { 'supabase/schemas/people.sql': secured('people', 'phone_number text') });
    const { page, press, visit, see, checkAccessibility } = await openStudio(cwd);
    await visit('/migrations/declared');
    await see('Possible renames');
    await checkAccessibility();
    expect(await page.getByRole('button', { name: 'Generate Migration' }).isDisabled()).toBe(true);
    await page.getByLabel(/Rename the column/).check();
    await press('Generate Migration');
    await see(/^Wrote /);
    expect(sbt(cwd, 'studio-sql-parse', '--json').json.allEntities[0].columns.at(-1)).toMatchObject({
      name: 'phone_number',
      origin: { file: migrationFile(1) },
    });
  });

  it('proves an open cell, forgets the proof when a file changes, and accepts a finding', async () => {
    const cwd = supabaseProject(secured('notes'), 'create table public.leaky (id int primary key, user_id uuid);');
    const { page, press, follow, see, checkAccessibility } = await openStudio(cwd);
    await follow('Access');
    await press('Own rows, authenticated select public.notes');
    await see('USING (user_id = (select auth.uid()))');
    await press('Prove it');
    await press('All rows, anon delete public.leaky, Proved open');
    await see('GRANT DELETE ON public.leaky TO anon');
    await checkAccessibility();
    writeFiles(cwd, { [migrationFile(3)]: secured('tags') });
    await see('Not tried for these files');

    await follow('Overview');
    await follow(/^Findings/);
    await press('Explain this rule');
    await page.getByRole('dialog').getByRole('heading', { name: 'Fix' }).waitFor();
    await press('Close');
    await press('Accept…');
    await see('Accepting an exposure closes nothing');
    await press('Accept 1 finding');
    await see(/^Pass$/);
    expect(sbt(cwd, 'studio-release-check').code).toBe(0);
  });

  it('shows the diff of a fix, and writes it', async () => {
    const cwd = supabaseProject(secured('notes'), 'create index notes_body on public.notes (body);');
    const { press, visit, see, checkAccessibility } = await openStudio(cwd);
    await see('Not connected');
    await visit('/findings?q=INDEX_NOT_CONCURRENT');
    await press('Fix…');
    await see(/create index concurrently notes_body/i);
    await checkAccessibility();
    await press('Write 1 file');
    await see('No finding matches');
    expect(readFileSync(join(cwd, migrationFile(2)), 'utf8')).toMatch(/concurrently/i);
  });

  it('groups a fleet by version, and says which target an apply failed on', async () => {
    const { url, adapter } = await createDatabase();
    await adapter.exec('create schema t_a; create schema t_b');
    const cwd = scratch({ 'migrations/1_a.sql': 'create table items (id int primary key, n int);' });
    expect(sbt(cwd, 'migrate', 'apply', '--schemas', 't_*', '--db-url', url).code).toBe(0);
    await adapter.exec('insert into t_b.items values (1, 0)');
    writeFiles(cwd, { 'migrations/2_b.sql': 'update items set n = 1 / n where id > 0;' });
    const { press, follow, visit, see, checkAccessibility } = await openStudio(cwd, '--db-url', url);
    await visit('/migrations/fleet?schemas=t_*');
    await see('2 targets at 1_a');
    await checkAccessibility();
    await follow('Plan for the fleet');
    await press('Apply…');
    await press('Apply 1 migration');
    await see('Applied to 1 target');
    await see('On t_b.');
  });

  it('shows names that hold HTML as text, on every page', async () => {
    const html = '<img src=x onerror=window.ran=1>';
    const { cwd, url } = await applied(`${secured(`"${html}"`, `"${html}" text`)}
      create policy "${html}" on public."${html}" for select to anon using (true);
      comment on table public."${html}" is '${html}';`);
    sbt(cwd, 'studio-adopt', '--yes', '--db-url', url);
    const { page, visit, settle } = await openStudio(cwd, '--db-url', url);
    const table = encodeURIComponent(`public.${html}`);
    const paths = [
      `/?table=${table}`,
      '/findings',
      '/adoption',
      `/schema-builder?form=index&table=${table}`,
      `/access?object=${table}&role=anon&command=select`,
      '/migrations',
      '/history',
    ];
    for (const path of paths) {
      await visit(path);
      await page.getByRole('main').getByText(html).filter({ visible: true }).first().waitFor();
      await settle();
      expect([
        path,
        await page.locator('main img:not(.cm-widgetBuffer)').count(),
        await page.evaluate(() => 'ran' in window),
      ]).toEqual([path, 0, false]);
    }
  });

  it('can be used by keyboard, and says when it is signed out or stopped', async () => {
    const { page, server, see, checkAccessibility } = await openStudio(
      supabaseProject(secured('notes'), secured('tags', 'note_id int references public.notes')),
    );
    await checkAccessibility();
    expect(page.url()).not.toContain('token');
    await page.keyboard.press('ControlOrMeta+k');
    await page.keyboard.type('public.notes');
    await checkAccessibility();
    await page.keyboard.press('Enter');
    await page.reload();
    await page.getByRole('region', { name: 'Details of public.notes' }).getByText('public.tags').waitFor();
    await checkAccessibility();
    await page.keyboard.press('Escape');
    await page.getByRole('region', { name: 'Details of public.notes' }).waitFor({ state: 'detached' });

    const stranger = await page.context().browser().newPage();
    await stranger.goto(page.url());
    await stranger.getByText('Open the studio from its link').waitFor();
    await stranger.close();
    server.kill();
    await see('The studio has stopped');
  });
});
