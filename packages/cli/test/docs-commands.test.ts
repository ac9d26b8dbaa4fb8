// Runs each `sbt` line of each page, in order, in a project and a database that fit the examples. It takes minutes,
// so CI runs it apart from the other tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import { PACKAGE_ROOT } from '../../sdk/src/index.js';
import { migrationFile, scratch, writeFiles } from '../../sdk/test/scratch.js';
import { repository } from './repository.js';
import { cleanEnv, SBT_BIN } from './run-sbt.js';

/** The reference lists examples with made-up names, and the tutorial has a test of its own. */
const OTHER_PAGES = ['commands.md', 'tutorial.md'];
const KEEPS_RUNNING = /--watch|^sbt (studio|dashboard|lsp)( |$)/;

const table = (name, columns) => `create table public.${name} (id int primary key, ${columns});
  alter table public.${name} enable row level security; revoke all on public.${name} from anon, authenticated;`;
const SCHEMA = [
  'orders:total int, cents int',
  'users:name text',
  'folders:name text',
  'audit_log:entry text',
  'guests:phone text',
]
  .map((each) => table(...each.split(':')))
  .join('\n');
const NOTES = `${table('notes', 'body text')} grant select on notes to anon; create policy open on notes for select using (true);`;
const DROP = {
  [migrationFile(2)]: 'insert into orders values (1, 2, 3);',
  [migrationFile(3)]: 'alter table orders drop total;',
};
const ENVIRONMENTS = { staging: { urlEnv: 'DATABASE_URL' }, production: { urlEnv: 'DATABASE_URL' } };

/** What a page takes for granted: files, commands that have been run, and others that go just before one of its lines. */
const GIVEN = {
  'adoption.md': { before: ['sbt migrate apply'] },
  'applying.md': {
    files: { [migrationFile(2)]: 'select 1;', [migrationFile(3)]: 'select 2;' },
  },
  'changing-columns.md': {
    between: { 'sbt change-column --entity public.users --name id --finish': 'sbt migrate apply' },
  },
  'declared-schema.md': {
    isEmbedded: true,
    files: { [migrationFile(2)]: NOTES },
    between: {
      'sbt migrate generate --name add_status':
        "echo 'alter table public.orders add status text;' >> supabase/schemas/public/tables/orders.sql",
    },
  },
  'fleets.md': {
    sql: 'create schema tenant_a; create schema tenant_b;',
    files: { [migrationFile(1)]: 'create table things (id int);' },
    refuses: ["sbt migrate status --databases 'shop_*'"],
  },
  'monorepos.md': { files: { [`apps/shop/${migrationFile(1)}`]: SCHEMA, [`apps/blog/${migrationFile(1)}`]: SCHEMA } },
  'planning.md': { files: { 'supabase/schemas/all.sql': SCHEMA.replace('phone', 'mobile') } },
  'recovery.md': {
    files: DROP,
    before: ['sbt migrate apply --allow-destructive'],
    between: { 'sbt recover list': 'sbt migrate apply --allow-destructive' },
  },
};

function commandsOf(page) {
  const blocks = [...readFileSync(join(PACKAGE_ROOT, page), 'utf8').matchAll(/```sh\n(.*?)```/gs)];
  return blocks
    .flatMap(([, block]) => block.replaceAll('\\\n', ' ').split('\n'))
    .map((line) => line.replace(/^npx /, '').replace(/\s+(#|> ).*/, ''))
    .filter((line) => /^sbt( |$)/.test(line));
}

const pages = ['README.md', ...readdirSync(join(PACKAGE_ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && !OTHER_PAGES.includes(page.replace('docs/', '')) && commandsOf(page).length > 0,
);

describe.runIf(process.env.SBT_TEST_DOCS)('the commands of', () => {
  it.each(pages)('%s', async (page) => {
    const { files, sql, isEmbedded, before = [], between = {}, refuses = [] } = GIVEN[page.replace('docs/', '')] ?? {};
    const { cwd } = repository({
      '.sbt/config.json': JSON.stringify({ clients: ['src'], environments: ENVIRONMENTS }),
      [migrationFile(1)]: SCHEMA,
      'src/app.ts': '',
      'draft.sql': 'select 1;',
      ...files,
    });
    const database = isEmbedded ? undefined : await createDatabase({ supabase: true });
    if (sql) await database.adapter.exec(sql);
    // The dashboard is opened with a program that does nothing.
    const bin = scratch();
    writeFiles(bin, { sbt: `#!/bin/sh\nexec "${process.execPath}" "${SBT_BIN}" "$@"\n`, browser: '#!/bin/sh\n' });
    for (const name of readdirSync(bin)) chmodSync(join(bin, name), 0o755);
    const env = {
      ...cleanEnv,
      PATH: `${bin}:${cleanEnv.PATH}`,
      BROWSER: join(bin, 'browser'),
      DATABASE_URL: database?.url,
    };

    for (const command of [...before, ...commandsOf(page).flatMap((each) => [between[each] ?? [], each].flat())]) {
      const child = spawn('sh', ['-c', `exec ${command}`], { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
      let text = '';
      const hasStarted = new Promise((resolve) => {
        for (const stream of [child.stdout, child.stderr]) {
          stream.on('data', (chunk) => {
            text += chunk;
            if (KEEPS_RUNNING.test(command) && /Watching|http:\/\//.test(text)) resolve([0]);
          });
        }
      });
      const closed = once(child, 'close');
      const [code] = await Promise.race([closed, hasStarted]);
      child.kill();
      await closed;
      expect(code, `${command}\n${text}`).toBe(refuses.includes(command) ? 2 : 0);
    }
  });
});
