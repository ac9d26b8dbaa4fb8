import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_PLUGINS } from '../../cli/src/index.js';
import { cachedShadowResult } from '../../migrate/src/diff/desired/shadow-cache.js';
import { withColumn } from '../../plugin-scaffold/src/declared/statements.js';
import { serverUrl } from '../../postgres/test/server.js';
import { createContext, createRegistry, openProject, silentUi } from '../../sdk/src/index.js';
import { scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';

const registry = createRegistry(BUILT_IN_PLUGINS);
const runIn =
  (cwd, ui = silentUi) =>
  (tool, input = {}) =>
    createContext(openProject({ cwd }), registry, ui).runTool(tool, { shadowUrl: serverUrl(), ...input });
const read = (cwd, path) => readFileSync(join(cwd, path), 'utf8');

const SHOP = `create schema shop; create type shop.state as enum ('new', 'paid');
  create table shop."Orders" (id serial primary key, state shop.state, phone text, item int);
  alter default privileges in schema shop grant select on tables to public;
  create table shop.items (id int primary key, last_order int references shop."Orders");
  alter table shop."Orders" add foreign key (item) references shop.items;
  create function shop.next_item() returns int language sql as 'select max(id) + 1 from shop.items';
  alter table shop.items alter id set default shop.next_item();
  create view shop.paid as select id from shop."Orders" where state = 'paid';`;

describe('schema pull', () => {
  it('writes a file for each object, which scaffolds keep in step and generate finds equal', async () => {
    const cwd = scratch({ 'db/migrations/1_shop.sql': SHOP, 'f.sql': 'select 7' });
    const run = runIn(cwd);
    const { files, warnings } = await run('schema-pull');
    expect([warnings, files.map(({ path }) => path.replace('db/schemas/', ''))]).toEqual([
      [],
      [
        '00_schemas.sql',
        'shop/functions/next_item.sql',
        'shop/tables/items.sql',
        'shop/tables/orders.sql',
        'shop/types/state.sql',
        'shop/views/paid.sql',
      ],
    ]);
    await expect(run('schema-pull')).rejects.toMatchObject({ code: 'SCHEMA_EXISTS' });

    const scaffolds = {
      'create-table': { schema: 'shop', name: 'notes', column: ['item text references shop.items'] },
      'add-column': { entity: 'shop.items', name: 'note', references: 'shop.notes', nullable: true },
      'add-index': { entity: 'shop.items', columns: 'note' },
      'add-constraint': { entity: 'shop.items', type: 'unique', columns: 'last_order' },
      'add-function': { schema: 'shop', name: 'next_item', returns: 'integer', language: 'sql', bodyFile: 'f.sql' },
      'create-view': { schema: 'shop', name: 'paid', query: 'select id from shop."Orders"' },
    };
    for (const [tool, input] of Object.entries(scaffolds)) await run(`studio-${tool}`, input);
    expect(read(cwd, 'db/schemas/shop/tables/notes.sql')).toContain('item integer references shop.items');
    expect(read(cwd, 'db/schemas/shop/tables/items.sql')).toMatch(/,\n +note uuid\b.*add constraint items_note_fkey/s);
    expect(read(cwd, 'db/schemas/shop/functions/next_item.sql')).not.toContain('max(id)');
    expect((await run('migrate-generate')).changes).toEqual([]);
  });
});

describe('migrate generate', () => {
  const GUESTS = 'create table guests (id int primary key, phone text, fax text, city text);';

  it('asks about each rename in a terminal, and names the file that drops', async () => {
    const cwd = scratch({ 'migrations/1_a.sql': GUESTS, '.sbt/config.json': '{ "schemas": ["schema.sql"] }' });
    const declared = `${GUESTS.replace('phone', 'phone_no').replace('fax', 'fax_no')} create index on guests (city);`;
    writeFileSync(join(cwd, 'schema.sql'), declared);
    const ask = async (question, { choices }) => choices[question.includes('phone') ? 0 : 1];
    const { files, sql } = await runIn(cwd, { ...silentUi, interactive: true, ask })('migrate-generate', {
      name: 'tidy',
    });
    expect(sql).toMatch(/lock_timeout.*RENAME COLUMN phone TO phone_no/s);
    expect(files.filter((file) => file.sql.includes('DROP COLUMN fax')).map(({ filename }) => filename)).toEqual([
      expect.stringContaining('tidy_drop_fax_from_guests'),
    ]);
  });

  it('says which declared statements it leaves out, until a migration has them', async () => {
    const cwd = supabaseProject(`${GUESTS}\ninsert into guests (id) values (1);`);
    const extras = [
      'insert into guests (id) values (1)',
      'insert into guests (id) values (2)',
      'grant select on auth.users to anon',
      'grant select on guests to anon',
    ];
    writeFiles(cwd, { 'supabase/schemas/a.sql': `${GUESTS}\n${extras.join(';\n')};` });
    const { reviewHints } = await runIn(cwd)('migrate-generate', { dryRun: true });
    expect(reviewHints.map(({ objectId }) => objectId)).toEqual([
      'supabase/schemas/a.sql:3',
      'supabase/schemas/a.sql:4',
    ]);
  });
});

it('builds a shadow again only for other SQL', async () => {
  const cwd = scratch();
  let builds = 0;
  const load = (sql, cache) => cachedShadowResult(openProject({ cwd, cache }), sql, async () => ++builds);
  expect([await load('a'), await load('b'), await load('a'), await load('a', false)]).toEqual([1, 2, 1, 3]);
});

it.each([
  ['create table t (a int)', 'create table t (a int, n text)'],
  ['create table t (\n  a numeric(1, 2) -- why\n)', 'create table t (\n  a numeric(1, 2), -- why\n  n text\n)'],
  [
    'create table t (\n\ta int, -- why\n\tprimary key (a)\n)',
    'create table t (\n\ta int, -- why\n\tn text,\n\tprimary key (a)\n)',
  ],
  ['create table t partition of p for values in (1)', undefined],
])('adds a column to %j', (statement, expected) => expect(withColumn(statement, 'n text')).toBe(expected));
