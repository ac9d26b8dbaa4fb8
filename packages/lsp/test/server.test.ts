import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cleanEnv, SBT_BIN } from '../../cli/test/run-sbt.js';
import { open, secured } from '../../cli/test/sql.js';
import { migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { startClient } from './client.js';

const [FIRST, EDITED, LATER] = [1, 2, 3].map((number) => `shop/${migrationFile(number)}`);
const APP = "db.from('orders').select('user_id');\n";
const root = scratch({
  '.git/HEAD': '',
  'shop/.sbt/config.json': '{ "clients": ["src"] }',
  'shop/src/app.ts': APP,
  'shop/supabase/schemas/a.sql': '',
  [FIRST]: `${secured('orders')}\nalter table orders add "Note" text;`,
  [EDITED]: '',
  [LATER]: 'create schema later; create table later.things (id int primary key);',
  'blog/db/migrations/1_posts.sql': 'create table posts (id int);',
  [`large/${migrationFile(1)}`]: Array.from(
    { length: 60 },
    (_, n) => `create function private_${n}() returns int language sql set search_path = '' as 'select 1';`,
  ).join('\n'),
  [`large/${migrationFile(2)}`]: '',
});
let client: Awaited<ReturnType<typeof startClient>>;
beforeAll(async () => {
  client = await startClient(root);
});
afterAll(() => client.stop());

const alarmsIn = (path) => expect.poll(() => client.alarms(path), { timeout: 120_000 });
const labels = async (text) => (await client.ask('completion', EDITED, text)).map(({ textEdit }) => textEdit.newText);

it('checks only the latest of many keystrokes, and the application with it', async () => {
  client.type('shop/src/app.ts', APP);
  const sql = 'alter table orders rename user_id to owner;';
  for (let length = 1; length <= sql.length; length++) client.type(EDITED, sql.slice(0, length));
  await alarmsIn(EDITED).toEqual(['OBJECT_RENAMED']);
  await alarmsIn('shop/src/app.ts').toEqual(['CLIENT_MISSING_COLUMN']);
  client.type(EDITED, '');
  await alarmsIn('shop/src/app.ts').toEqual([]);
});

it('catches up on a large schema when the typing stops', async () => {
  const path = `large/${migrationFile(2)}`;
  client.type(path, secured('orders'));
  await alarmsIn(path).toEqual([]);
  client.type(path, `${secured('orders')}\ncreate view everything as select * from orders;`);
  await alarmsIn(path).toContain('VIEW_BYPASSES_RLS');
});

it('completes from the schema at the cursor, in half-typed SQL', async () => {
  expect(await labels('select o.| from orders as o where')).toEqual(expect.arrayContaining(['user_id', '"Note"']));
  const tables = await labels('create table a (id int);\nalter table |');
  expect([tables.includes('a'), tables.includes('auth.users'), tables.includes('later.things')]).toEqual([
    true,
    true,
    false,
  ]);
  expect(await labels('grant select on orders to |')).toContain('anon');
  expect(await labels('-- orders.|')).toEqual([]);
});

it('explains a table and a statement', async () => {
  const hover = async (text) => (await client.ask('hover', EDITED, text)).contents.value;
  expect(await hover('select 1 from ord|ers')).toMatch(/user_id uuid.*own: ALL.*authenticated: .*\(rows: own\)/s);
  expect(await hover('cre|ate index on orders (id);')).toContain(
    'SHARE on `public.orders`: writes wait, while it scans',
  );
});

it('finds where a column was made, and who uses it', async () => {
  const places = async (method, text) => (await client.ask(method, EDITED, text)).map(({ uri }) => uri);
  expect((await client.ask('definition', EDITED, 'select "No|te" from orders'))[0]).toMatchObject({
    uri: client.uriOf(FIRST),
  });
  expect(new Set(await places('references', 'select user|_id from orders'))).toEqual(
    new Set([FIRST, EDITED, 'shop/src/app.ts'].map(client.uriOf)),
  );
});

it('follows the disk, says when config is broken, and keeps projects apart', async () => {
  client.type('blog/db/migrations/2_more.sql', 'truncate posts;');
  client.type(EDITED, open('leaky'));
  client.type('shop/supabase/schemas/a.sql', `${open('declared')} create index on declared (id);`);
  await alarmsIn('blog/db/migrations/2_more.sql').toContain('TRUNCATE_DETECTED');
  await alarmsIn('shop/supabase/schemas/a.sql').toEqual(['RLS_DISABLED']);
  await alarmsIn(EDITED).toEqual(['RLS_DISABLED']);
  writeFiles(root, { 'shop/.sbt/config.json': '{' });
  await alarmsIn(EDITED).toEqual(['INVALID_CONFIG']);
  writeFiles(root, { 'shop/.sbt/config.json': '{}', [LATER]: 'revoke all on leaky from anon, authenticated;' });
  await alarmsIn(EDITED).toEqual([]);
});

const hasNeovim = spawnSync('nvim', ['--version']).status === 0;

it.skipIf(!hasNeovim && !process.env.CI)('serves Neovim, whose quick fix splits the file', () => {
  const cwd = supabaseProject(secured('orders'), '');
  writeFiles(cwd, {
    'session.lua': `local id = vim.lsp.start_client({ cmd = { ${JSON.stringify(process.execPath)}, ${JSON.stringify(SBT_BIN)}, 'lsp', '--stdio' } })
      vim.lsp.buf_attach_client(0, id)
      vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'select 1;', "/* é😀 */ create index on orders (user_id);" })
      local function index() return vim.tbl_filter(function(each) return each.code == 'INDEX_NOT_CONCURRENT' end, vim.diagnostic.get(0))[1] end
      assert(vim.wait(120000, index))
      io.write(index().lnum, ':', index().col)
      local at = { line = 1, character = 0 }
      local params = { textDocument = vim.lsp.util.make_text_document_params(), range = { start = at, ['end'] = at }, context = { diagnostics = {} } }
      local client = vim.lsp.get_client_by_id(id)
      local action = client.request_sync('textDocument/codeAction', params, 120000, 0).result[1]
      vim.lsp.util.apply_workspace_edit(client.request_sync('codeAction/resolve', action, 120000, 0).result.edit, 'utf-16')
      vim.cmd('silent wall')`,
  });
  const env = { ...cleanEnv, XDG_CACHE_HOME: scratch(), XDG_STATE_HOME: scratch() };
  const run = spawnSync('nvim', ['--clean', '--headless', '-n', migrationFile(2), '+luafile session.lua', '+qa!'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  expect(run.stdout, run.stderr).toBe(`1:${Buffer.byteLength('/* é😀 */ ')}`);
  const folder = join(cwd, 'supabase/migrations');
  const [, edited, added] = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  expect([edited.includes('index'), added.trim()]).toEqual([false, 'create index concurrently on orders (user_id);']);
});
