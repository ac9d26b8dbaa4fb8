import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { commit, repository } from '../../cli/test/repository.js';
import { diffSchemas } from '../../migrate/src/diff/index.js';
import { fixPlugin } from '../../plugin-fix/src/index.js';
import { introspect } from '../../postgres/src/index.js';
import { createDatabase } from '../../postgres/test/server.js';
import { readHistory } from '../../runners/src/index.js';
import { openProject } from '../../sdk/src/index.js';
import { contextFor, migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { splitStatements } from '../../sql/src/text/index.js';

const BASE = `create table orgs (id bigint primary key);
create table docs (id bigint primary key, org_id bigint, title text, views integer);
insert into orgs select generate_series(1, 5);
insert into docs select g, g, 't' || g, g from generate_series(1, 5) g;`;
const PLAIN = { '.sbt/config.json': '{ "profile": "postgres" }' };

const fix = (cwd, input = {}) => contextFor(cwd, [fixPlugin]).runTool('fix', input);
const historyOf = (cwd) => readHistory(openProject({ cwd })).migrations;
const textsOf = (cwd) => historyOf(cwd).map(({ bytes }) => Buffer.from(bytes).toString());

function projectWith(...migrations) {
  const cwd = supabaseProject(BASE, ...migrations);
  writeFiles(cwd, PLAIN);
  return cwd;
}

describe('on a server, the fixed files build what the original did', () => {
  const session = {};
  beforeAll(async () => {
    Object.assign(session, await createDatabase());
  });

  async function built(scripts) {
    const { adapter } = session;
    await adapter.exec('drop schema public cascade; create schema public');
    for (const { text } of scripts.flatMap(splitStatements)) await adapter.query(text);
    const { rows } = await adapter.query(
      "select count(*)::int from docs d where not to_jsonb(d) @? '$.* ? (@ == null)'",
    );
    return { graph: await introspect(adapter, { profile: 'postgres' }), rows };
  }

  it.each([
    'create index on docs (org_id)',
    'alter table docs add check (views > 0), add check (views >= id), add foreign key (org_id) references orgs on delete cascade;',
    "alter table only public.docs alter title set not null, alter column views set not null, add note text default '';",
    "alter table docs add token uuid not null default gen_random_uuid();\ncomment on column docs.token is 'x';",
    'alter table docs add n serial;',
    'alter table docs add size int default 1 check (size > 0);',
    'alter table docs add unique (title) include (views) deferrable;\ncreate table notes (n int);',
    'begin;\nalter table docs add slug text;\nupdate docs set slug = title;\ncreate unique index "Slug" on docs (slug);\ncreate table links (slug text references docs (slug));\ncommit;',
    'create index a on docs (title);\nalter table docs rename title to name;',
    'begin;\nalter table docs add constraint c check (id > 0) not valid;\nalter table docs validate constraint c;\ncommit;',
  ])('%s', async (sql) => {
    const cwd = projectWith(sql);
    const { skipped, written } = await fix(cwd, { unsafe: true });
    expect([written, skipped.filter(({ code }) => !/RENAME|REQUIRED|UNIQUE_MAY/.test(code))]).toEqual([true, []]);
    const [original, fixed] = [await built([BASE, sql]), await built(historyOf(cwd).map((each) => each.sql))];
    expect([diffSchemas(original.graph, fixed.graph), fixed.rows]).toEqual([[], original.rows]);
    expect((await fix(cwd, { unsafe: true })).files).toEqual([]);
  });
});

it('keeps comments, layout and line endings, and leaves the rest of the file in one transaction', async () => {
  const sql =
    '\ufeff-- Notes.\r\nCREATE TABLE notes (\r\n  id int\r\n);\r\n-- For search.\r\nCREATE INDEX t\r\n  ON docs (title); -- hot\r\nselect 1;\r\n';
  const cwd = projectWith(sql);
  await fix(cwd);
  expect(textsOf(cwd).slice(1)).toEqual([
    '\ufeff-- Notes.\r\nCREATE TABLE notes (\r\n  id int\r\n);\r\nselect 1;\r\n',
    '-- For search.\nCREATE INDEX CONCURRENTLY t\n  ON docs (title); -- hot\n',
  ]);
});

it.each([
  [
    'goose',
    '-- +goose Up\n@\n-- +goose Down\ndrop index t;\n',
    /NO TRANSACTION\n-- \+goose Up\ncreate index concurrently.*\n-- \+goose Down\ndrop index t;/,
  ],
  ['dbmate', '-- migrate:up\n@\n-- migrate:down\n', /^-- migrate:up transaction:false\ncreate index concurrently/],
  ['sqlx', '@\n', /^-- no-transaction\ncreate index concurrently/],
])('marks the file as %s needs', async (layout, template, expected) => {
  const cwd = scratch({
    '.sbt/config.json': JSON.stringify({ layout }),
    'migrations/1_base.sql': template.replace('@', BASE),
    'migrations/2_index.sql': template.replace('@', 'create index t on docs (title);'),
  });
  await fix(cwd);
  expect(textsOf(cwd).slice(1)).toEqual([expect.stringMatching(expected)]);
});

it('edits nothing that has shipped, and puts what can wait after a later file', async () => {
  const index = (column) => `select 1;\ncreate index on docs (${column});\n`;
  const { cwd } = repository({ ...PLAIN, [migrationFile(1)]: BASE, [migrationFile(2)]: index('title') });
  commit(cwd, { [migrationFile(3)]: index('views'), [migrationFile(4)]: 'select 2;\n' });
  const { skipped } = await fix(cwd);
  expect(skipped).toMatchObject([{ file: migrationFile(2), reason: 'Its file has shipped: it is in origin/main.' }]);
  expect(textsOf(cwd).slice(1)).toEqual([
    index('title'),
    'select 1;\n',
    'select 2;\n',
    'create index concurrently on docs (views);\n',
  ]);
});

it.each([
  [
    'a table open between two files',
    'create table a (id int);\ncreate unique index on docs (title);\nalter table a enable row level security;',
    /leave public.a open/,
  ],
  [
    'a key missing between two files',
    'alter table docs drop constraint docs_pkey;\nalter table docs add unique (id);',
    /With --unsafe/,
  ],
  ['a file that is not UTF-8', Buffer.from('-- caf\xe9\ncreate unique index on docs (title);', 'latin1'), /not UTF-8/],
])('does not risk %s', async (_name, sql, reason) => {
  const cwd = supabaseProject(BASE, sql);
  const { skipped, written } = await fix(cwd, { code: ['INDEX_NOT_CONCURRENT', 'KEY_BUILDS_INDEX'] });
  expect([written, skipped[0].reason]).toEqual([false, expect.stringMatching(reason)]);
});

it('writes nothing in a dry run, and no secret into its diff', async () => {
  const sql = "create role r password 'hunter2';\ncreate index on docs (title);\n";
  const cwd = projectWith(sql);
  const { diff, files } = await fix(cwd, { dryRun: true });
  expect([files.length, diff.includes('+create index concurrently'), diff.includes('hunter2')]).toEqual([
    2,
    true,
    false,
  ]);
  expect([historyOf(cwd).length, readFileSync(join(cwd, migrationFile(2)), 'utf8')]).toEqual([2, sql]);
});
