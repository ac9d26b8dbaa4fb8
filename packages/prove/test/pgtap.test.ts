import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import { contextFor, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { splitStatements } from '../../sql/src/text/index.js';
import { pgTapPath, writePgTap } from '../src/index.js';
import { search, twinsIn } from './search.js';

/** pgTAP is plain SQL, so the script of Debian's package serves any test server. */
function pgTapScript() {
  const share = '/usr/share/postgresql';
  const folders = existsSync(share) ? readdirSync(share).map((version) => join(share, version, 'extension')) : [];
  const files = folders.filter(existsSync).flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const script = files.find((path) => /pgtap--[\d.]+\.sql$/.test(path));
  return script && readFileSync(script, 'utf8');
}

const script = pgTapScript();

describe.skipIf(!script && !process.env.CI)('with pgTAP', async () => {
  const { adapter } = await createDatabase({ supabase: true });
  await adapter.exec(`create schema tap; set search_path = tap; ${script}; set search_path = public, extensions`);

  async function run(file, schema) {
    const lines = [];
    await adapter.exec(`begin; ${schema}; set local search_path = public, extensions, tap`);
    try {
      for (const { text } of splitStatements(file).filter(({ text }) => !text.startsWith('create extension')))
        lines.push(...(await adapter.exec(text)).rows().flatMap(Object.values));
    } finally {
      await adapter.exec('rollback');
    }
    expect(lines.filter((line) => /^(not )?ok /.test(line)).length).toBe(Number(/^1\.\.(\d+)$/.exec(lines[0])[1]));
    return lines.filter((line) => line.startsWith('not ok')).map((line) => /- (.*)/.exec(line)[1]);
  }

  const twin = (name) => twinsIn('tenants.sql').find((each) => each.name.startsWith(name));

  test('the tests of a sound schema pass, and fail once it is opened or its owner is locked out', async () => {
    const { open, closed } = twin('a function upserts');
    const file = (await search(adapter, closed)).pgTap();
    expect(await run(file, closed)).toEqual([]);
    const failures = await run(file, `${open}; drop policy r on job`);
    expect(failures).toContain('refused: Alice, a stranger, calls public.save(uuid,uuid,text)');
    expect(failures).toContain('allowed: Bob, the owner, reads public.job');
    await expect(run(file, `${closed}; alter table firm rename title to name`)).rejects.toThrow(/does not exist/);
  });

  test('the test of a way fails until it is closed', async () => {
    const { open, closed } = twin('a function issues a pass');
    const file = (await search(adapter, open)).pgTap();
    expect(await run(file, open)).toContainEqual(
      expect.stringMatching(/calls public.issue.*calls public.redeem.*reads public.job/),
    );
    expect(await run(file, closed)).toEqual([]);
  });
});

test("a file that sbt did not write is not replaced, and sbt's own is", () => {
  const root = supabaseProject('select');
  const project = contextFor(root, []);
  writeFiles(root, { 'mine.sql': 'select 1;' });
  expect(() => pgTapPath(project, 'mine.sql')).toThrow(/not written by sbt/);
  writePgTap(
    project,
    pgTapPath(project, undefined),
    '-- Written by `sbt access --emit pgtap`, which replaces this file each time.',
  );
  expect(pgTapPath(project, undefined)).toBe('supabase/tests/access.test.sql');
});
