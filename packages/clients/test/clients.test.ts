// The answers are model-labelled, from the sources of PostgREST and postgrest-js.
import { describe, expect, it } from 'vitest';
import { BUILT_IN_PLUGINS } from '../../cli/src/index.js';
import { commit, git, repository } from '../../cli/test/repository.js';
import { analyze } from '../../library/src/index.js';
import { hashContent, memoryStore } from '../../sdk/src/index.js';
import { contextFor, migrationFile, writeFiles } from '../../sdk/test/scratch.js';
import { readCalls } from '../src/read/read-calls.js';

const table = (name, columns) => `create table ${name} (${columns}, owner uuid default auth.uid());
  alter table ${name} enable row level security;
  create policy own on ${name} to authenticated using (owner = (select auth.uid()));`;
const SCHEMA = `${table('shops', 'id int primary key, name text')}
  ${table('items', 'id int primary key, shop_id int references shops, parent_id int references items, sku text unique, price int, attrs jsonb')}
  ${table('tags', 'id int primary key, label text')}
  ${table('item_tags', 'item_id int references items, tag_id int references tags, primary key (item_id, tag_id)')}
  create function cheap(below int) returns setof items language sql as 'select * from items';
  create function taxed(items) returns int language sql as 'select 1';
  alter publication supabase_realtime add table items;
  insert into storage.buckets (id, name) values ('photos', 'photos');
  create policy up on storage.objects for insert to authenticated with check (owner = auth.uid());`;
const LIB = `import { createClient } from '@supabase/supabase-js';
  const env = (name: string) => process.env[name]!;
  export const db = createClient(env('URL'), env('SUPABASE_ANON_KEY'));
  let cached; export function admin() { cached ??= createClient(url, Deno.env.get('SUPABASE_SERVICE_ROLE_KEY') ?? ''); return cached; }
  export enum Tables { Items = 'items' }
  export const FIELDS = ['id', 'price'] as const;
  export const from = (name: string) => db.from(name);
  export async function call(name, args) { const { data } = await db.rpc(name, args); return data; }`;
const CONFIG = { clients: ['src'] };
const app = (code) => `import { admin, call, db, FIELDS, from, Tables } from '@/lib';\n${code}\n`;

async function found(sql, code, file = 'src/app.ts') {
  const files = {
    [migrationFile(1)]: SCHEMA,
    [migrationFile(2)]: sql,
    'src/lib/index.ts': LIB,
    [file]: file.endsWith('.ts') ? app(code) : code,
  };
  return (await analyze({ files, config: CONFIG })).findings;
}
const alarms = (findings) => findings.filter(({ code, severity }) => code.startsWith('CLIENT_') && severity !== 'info');

const NO_PRICE = 'alter table items drop price;';
const LOCKED = 'revoke all on items from anon, authenticated;';

it.each([
  ['alter table by_hand drop total;', 'CLIENT_MISSING_COLUMN'],
  ['alter table by_hand rename total to sum;', 'CLIENT_MISSING_COLUMN'],
  ['alter table by_hand rename to other;', 'CLIENT_MISSING_RELATION'],
  ['drop table by_hand;', 'CLIENT_MISSING_RELATION'],
  ['alter table by_hand drop total; alter table by_hand add total int;', undefined],
  ['alter table by_hand drop total; alter table by_hand rename sum to total;', undefined],
  ['alter table by_hand drop other;', undefined],
])('on a table that no migration made: %s', async (sql, code) => {
  const errors = alarms(await found(sql, "admin().from('by_hand').select('total')"));
  expect(errors.map((each) => [each.code, each.severity])).toEqual(code ? [[code, 'error']] : []);
});

it.each([
  ['MISSING_COLUMN', NO_PRICE, "db.from('items').select('id, cost:price::text')"],
  ['MISSING_COLUMN', NO_PRICE, "db.from('shops').select('...items!inner(total:price.sum())')"],
  ['MISSING_COLUMN', NO_PRICE, "db.from('tags').select('goods:items(id)').gt('goods.price', 1)"],
  ['MISSING_COLUMN', NO_PRICE, "db.from('shops').select('items(id)').order('price', { referencedTable: 'items' })"],
  ['MISSING_COLUMN', NO_PRICE, "db.from('items').select().or(`id.eq.${n},and(sku.in.(a,b),price.not.is.null)`)"],
  ['MISSING_COLUMN', NO_PRICE, "db.from(Tables.Items).select(FIELDS.join(', '))"],
  ['MISSING_COLUMN', NO_PRICE, "let q = from('items').select('id'); if (n) q = q.lt('price', n)"],
  ['MISSING_COLUMN', NO_PRICE, "db.from('items').insert(list.map((each) => ({ id: each.id, price: 1 })))"],
  [
    'MISSING_COLUMN',
    NO_PRICE,
    "class A { constructor(private api) {} run() { return this.api.from('items').delete().match({ price: 0 }) } }",
  ],
  ['MISSING_COLUMN', NO_PRICE, "db.rpc('cheap', { below: 1 }).select('price')"],
  ['MISSING_COLUMN', 'drop function taxed;', "db.from('items').select('taxed')"],
  [
    'MISSING_RELATION',
    'create schema shop; alter table items set schema shop;',
    "db.schema('public').from(n ? 'items' : 'tags').select('id')",
  ],
  ['MISSING_FUNCTION', 'drop function cheap;', "call('cheap', { below: 1 })"],
  [
    'AMBIGUOUS_FUNCTION',
    "create function cheap(below int, n int default 1) returns int language sql as 'select 1';",
    "db.rpc('cheap', { below: 1 })",
  ],
  [
    'BROKEN_EMBED',
    'alter table items drop constraint items_shop_id_fkey;',
    "db.from('items').select('shop:shop_id(name)')",
  ],
  ['BROKEN_EMBED', 'alter table item_tags drop constraint item_tags_pkey;', "db.from('items').select('tags(label)')"],
  ['AMBIGUOUS_EMBED', 'alter table shops add best int references items;', "db.from('items').select('shops(name)')"],
  ['REQUIRED_COLUMN', 'alter table items alter sku set not null;', "db.from('items').insert([{ id: 1 }, { id: 2 }])"],
  [
    'UPSERT_WITHOUT_KEY',
    'alter table items drop constraint items_sku_key; create unique index on items (sku) where price > 0;',
    "db.from('items').upsert(row, { onConflict: 'sku' })",
  ],
  [
    'NOT_PUBLISHED',
    'alter publication supabase_realtime drop table items;',
    "db.channel('c').on('postgres_changes', { event: '*', table: 'items' }, f).on('broadcast', {}, f).subscribe()",
  ],
  ['DENIED', LOCKED, "db.from('shops').select('items(id)')"],
  ['DENIED', `${LOCKED} grant select (id) on items to authenticated;`, "db.from('items').select('*').limit(1)"],
  ['DENIED', 'revoke execute on function cheap from public, anon, authenticated;', "db.rpc('cheap', { below: 1 })"],
  ['NO_ROWS', 'drop policy own on items;', "db.from('items').update({ price: 1 })"],
  ['NO_ROWS', 'drop policy up on storage.objects;', "db.storage.from('photos').upload(path, file)"],
])('%s after %s', async (code, sql, call) => {
  const [first, ...others] = alarms(await found(sql, call));
  expect([first, others.filter((other) => other.code !== first.code)]).toMatchObject([
    {
      code: `CLIENT_${code}`,
      severity: 'error',
      file: 'src/app.ts',
      line: 2,
      message: expect.stringContaining('20300101000002_change.sql broke it'),
    },
    [],
  ]);
});

it.each([
  [
    '',
    "db.from('items').select('count, attrs->a->>b, parent:parent_id(id), kids:items!parent_id(id), shops(count)').is('shops', null)",
  ],
  ['', "db.from('made_by_hand').select('id')"],
  ['', "db.from(n ? 'items' : 'tags').select(n ? 'price' : 'label')"],
  [NO_PRICE, "db.from('items').select(`id, ${extra}`).eq(column, 1)"],
  [
    NO_PRICE,
    "import knex from 'knex'; knex(config).from('items').select('price'); Array.from('items').filter('price')",
  ],
  [NO_PRICE, "function f(db) { const from = (x) => x; return from('items').select('price') }"],
  [NO_PRICE, "const { error } = await db.from('items').select('id');\nif (error) db.from('items').select('price')"],
  [LOCKED, "admin().from('items').select('id')"],
  [LOCKED, "export const f = (client) => client.from('items').select('id')"],
  ['alter table items alter sku set not null;', "const row = { id: 1 }; row.sku = 'a'; db.from('items').insert(row)"],
  [
    `alter table items alter sku set not null; create function fill() returns trigger language plpgsql as 'begin new.sku = 1; return new; end';
     create trigger fill before insert on items for each row execute function fill();`,
    "db.from('items').insert({ id: 1 })",
  ],
])('is quiet after %s on %s', async (sql, call) => expect(alarms(await found(sql, call))).toEqual([]));

it.each([
  [
    'src/A.vue',
    '<template><p>{{ a }}</p></template>\n<script setup lang="ts" generic="T extends A<B>">\nuseSupabaseClient<D>().from("items").select("price")\n</script>',
  ],
  ['src/A.svelte', '<h1>é</h1>\r\n<script>export let data;\r\n$: data.supabase.from("items").select("price")</script>'],
  ['src/a.jsx', '\ufeffconst a = <b>{1}</b>;\n\nsupabase?.from("items")\t.select("price")'],
])('reads %s', async (file, code) =>
  expect(alarms(await found(NO_PRICE, code, file))).toMatchObject([{ file, line: 3 }]),
);

it('says whether the code minds a drop or a gap, and counts what it cannot read', async () => {
  const sql = `${NO_PRICE} drop policy own on tags; create policy see on tags for select using (owner = auth.uid());`;
  const findings = await found(sql, "db.from('items').select(); db.from('tags').delete(); db.from(name).select()");
  const messageOf = (wanted) => findings.find(({ code }) => code === wanted).message;
  expect(messageOf('DROP_DETECTED')).toMatch(
    /No known call names it, though 1 call can read it through \* and \d calls could not/,
  );
  expect(messageOf('RLS_COVERAGE_GAP')).toContain('The application needs DELETE at src/app.ts:2.');
  expect(messageOf('CLIENT_UNREAD')).toContain('built at run time');
});

describe('in a repository', () => {
  const project = () =>
    repository({
      '.sbt/config.json': JSON.stringify(CONFIG),
      [migrationFile(1)]: SCHEMA,
      [migrationFile(2)]: 'alter table shops drop name;',
      ...Object.fromEntries([3, 4, 5].map((number) => [migrationFile(number), 'select 1;'])),
      'src/lib/index.ts': LIB,
      'src/app.ts': app("db.from('items').select('price');\ndb.from('shops').select('name')"),
    }).cwd;
  const run = (cwd, tool, input) => contextFor(cwd, BUILT_IN_PLUGINS).runTool(tool, input);

  it('holds the deployed code against the new schema, and not what was broken before', async () => {
    const cwd = project();
    git(cwd, 'switch', '-c', 'work');
    commit(cwd, { [migrationFile(6)]: NO_PRICE, 'src/app.ts': app("db.from('items').select('id')") });
    expect(alarms((await run(cwd, 'studio-release-check', { since: 'main' })).findings)).toMatchObject([
      { objectId: 'public.items.price', variant: 'deployed' },
    ]);
    expect(alarms((await run(cwd, 'studio-release-check')).findings)).toEqual([]);
  });

  it('names a migration from before the checkpoint, and lists who uses a column', async () => {
    const cwd = project();
    for (const sql of ['select 2;', 'select 3;', 'select 4;']) {
      writeFiles(cwd, { [migrationFile(6)]: sql });
      expect(alarms((await run(cwd, 'studio-release-check')).findings)).toMatchObject([
        { message: expect.stringContaining('00002_change.sql broke') },
      ]);
    }
    expect((await run(cwd, 'clients', { object: 'items.price' })).uses).toMatchObject([
      { file: 'src/app.ts', line: 2, role: 'user' },
    ]);
  });
});

it('parses again only what changed or led to a change, and stores no value', () => {
  const store = memoryStore();
  const read = (texts) =>
    readCalls(
      Object.entries(texts).map(([path, text]) => ({
        path,
        name: path,
        bytes: Buffer.from(text),
        hash: hashContent(text),
      })),
      store,
      'calls',
    );
  const files = {
    'a.ts': "import { T } from './t'; db.from(T).insert({ password: 'hunter2' })",
    't.ts': "export const T = 'a'",
    'b.ts': "db.from('b').select()",
    'c.ts': 'let c',
  };
  expect([read(files).parsed, read(files).parsed, read({ ...files, 'b.ts': "db.from('c').select()" }).parsed]).toEqual([
    3, 0, 1,
  ]);
  expect(read({ ...files, 't.ts': "export const T = 'z'" }).requests.map(({ name }) => name)).toEqual(['z', 'b']);
  expect(store.read('calls').includes('hunter2')).toBe(false);
});
