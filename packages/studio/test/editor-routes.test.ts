import { readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { serve, tool } from './serve.js';

const routeOf = (filename: string) => `/api/migrations/file?filename=${encodeURIComponent(filename)}`;
const FIRST = routeOf(basename(migrationFile(1)));

/** An editor on one file. The ledger's side is tested against PostgreSQL with the whole command. */
async function editing(content: string | Uint8Array, state = async () => 'pending') {
  const cwd = supabaseProject(content);
  const status = tool('migrate-status', async () => ({
    target: 'db',
    migrations: [{ path: migrationFile(1), state: await state() }],
  }));
  const { call } = await serve(cwd, [status]);
  const opened = (await call('GET', FIRST)).json;
  return {
    cwd,
    call,
    opened,
    save: (sql: string, more = {}) => call('PUT', FIRST, { sql, baseHash: opened.hash, ...more }),
    onDisk: () => readFileSync(join(cwd, migrationFile(1))),
  };
}

describe('the editor', () => {
  it("keeps a file's line endings and byte-order mark", async () => {
    const { opened, save, onDisk } = await editing('\ufeffselect 1;\r\nselect 2;\r\n');
    expect(opened.sql).toBe('select 1;\nselect 2;\n');
    await save("select 'é';\n");
    expect(onDisk().toString()).toBe("\ufeffselect 'é';\r\n");
  });

  it.each([
    ['Latin-1', Buffer.from("select 'é';", 'latin1')],
    ['mixed line endings', Buffer.from("select 'a\r\nb';\n")],
  ])('shows a file with %s, but does not save it', async (_case, bytes) => {
    const { opened, save, onDisk } = await editing(bytes);
    expect(opened.sql).toContain('select');
    expect([(await save('select 2;')).json.error.code, onDisk()]).toEqual(['READ_ONLY', bytes]);
  });

  it('does not overwrite an edit made on disk meanwhile', async () => {
    const { cwd, save, onDisk } = await editing('select 1;');
    writeFiles(cwd, { [migrationFile(1)]: 'select 2;' });
    expect([(await save('select 3;')).status, onDisk().toString()]).toEqual([409, 'select 2;']);
  });

  it('refuses an applied file, even with yes', async () => {
    const { save, onDisk } = await editing('select 1;', async () => 'applied');
    expect([(await save('select 2;', { yes: true })).json.error.code, onDisk().toString()]).toEqual([
      'ALREADY_APPLIED',
      'select 1;',
    ]);
  });

  it('asks before saving when the database does not answer', async () => {
    const { save, onDisk } = await editing('select 1;', () => Promise.reject(new Error('down')));
    expect((await save('select 2;')).json.error.code).toBe('STATE_UNKNOWN');
    await save('select 2;', { yes: true });
    expect(onDisk().toString()).toBe('select 2;');
  });

  it('reads and writes nothing outside the migrations folder', async () => {
    const { cwd, call } = await editing('select 1;');
    writeFiles(cwd, { 'private.sql': 'secret' });
    symlinkSync(join(cwd, 'private.sql'), join(cwd, migrationFile(2)));
    const names = { '../../private.sql': 404, [join(cwd, 'private.sql')]: 404, [basename(migrationFile(2))]: 403 };
    for (const [name, status] of Object.entries(names)) {
      expect((await call('GET', routeOf(name))).status).toBe(status);
      expect((await call('PUT', routeOf(name), { sql: 'x', baseHash: '' })).status).toBe(status);
    }
    expect(readFileSync(join(cwd, 'private.sql'), 'utf8')).toBe('secret');
  });

  it('names a new file itself, and makes the folder', async () => {
    const { call } = await serve(scratch());
    const { json } = await call('POST', '/api/migrations', { name: '../Add <b>invoices' });
    expect(json.path).toMatch(/^supabase\/migrations\/\d{14}_add_b_invoices\.sql$/);
    expect((await call('GET', '/api/migrations')).json).toMatchObject([{ path: json.path }]);
  });
});
