// Generates src/evaluate/built-in-names.ts from the catalog: `vitest run built-in-names --update` rewrites it.
import { expect, it } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';

const EXTENSIONS = [
  'pgcrypto',
  'uuid-ossp',
  'pg_trgm',
  'unaccent',
  'ltree',
  'hstore',
  'fuzzystrmatch',
  'earthdistance',
];
const FAMILIES = 'pg|st|jsonb?|array|regexp|ts|to|has_\\w+(?=_privilege)|uuid|vector|l2|cosine|txid|lo|make';

it('the names of built-in functions are those of the catalog', async (test) => {
  const { adapter } = await createDatabase();
  const [{ major }] = await adapter.query("select current_setting('server_version_num')::int / 10000 as major");
  test.skip(major !== 17, 'the names are those of PostgreSQL 17');
  for (const name of EXTENSIONS) await adapter.exec(`create extension "${name}" cascade`);
  const rows = await adapter.query(`select distinct proname::text collate "C" as name from pg_proc
    where oid not in (select oprcode from pg_operator union select amproc from pg_amproc union select aggtransfn from pg_aggregate
        union select aggfinalfn from pg_aggregate union select aggmtransfn from pg_aggregate union select aggminvtransfn from pg_aggregate
        union select aggcombinefn from pg_aggregate union select typsend from pg_type)
      and not ('{internal,cstring}'::regtype[]::oid[] && (proargtypes::oid[] || prorettype))
      and prorettype <> 'trigger'::regtype and proname !~ '^(_|binary_upgrade|(${FAMILIES})_)'
      or proname in ('starts_with', 'hashtext', 'hashtextextended')
    order by 1`);
  const names = rows
    .map(({ name }) => name)
    .join(' ')
    .replace(/(.{1,115})(?: |$)/g, '\n  $1');
  await expect(`// Generated from PostgreSQL 17's catalog and its common extensions, by test/built-in-names.test.ts.

const FAMILIES =
  /^(${FAMILIES})_|^(uuidv\\d|current_user|session_user)$/;

const NAMES = \`${names}\`;

let known: ReadonlySet<string> | undefined;

export function isBuiltInFunction(name: string): boolean {
  known ??= new Set(NAMES.split(/\\s+/));
  return known.has(name) || FAMILIES.test(name);
}
`).toMatchFileSnapshot('../src/evaluate/built-in-names.ts');
});
