// Generates src/effects/built-in-facts.ts from the catalog: `vitest run built-in-facts --update` rewrites it.
import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';

const wrapped = (words) => words.join(' ').replace(/(.{1,115})(?: |$)/g, '\n  $1');

it('the facts about built-ins are those of the catalog', async (test) => {
  const { adapter } = await createDatabase({ supabase: false });
  const [{ major }] = await adapter.query("select current_setting('server_version_num')::int / 10000 as major");
  test.skip(major !== 17, 'the facts are those of PostgreSQL 17');
  await adapter.exec('create extension pgcrypto; create extension "uuid-ossp"; create extension citext');
  const words = async (sql) => (await adapter.query(sql)).map(({ word }) => word).sort();
  const volatile =
    await words(`select distinct proname as word from pg_proc join pg_type result on result.oid = prorettype
    where provolatile = 'v' and not proretset and result.typtype <> 'p' and proname !~ '^(binary_upgrade|pg_stat)_'`);
  const casts = await words(`select s.typname || '>' || t.typname as word
    from pg_cast join pg_type s on s.oid = castsource join pg_type t on t.oid = casttarget where castmethod = 'b'`);
  await expect(`// Generated from PostgreSQL 17's catalog, with pgcrypto, uuid-ossp and citext, by test/effects/built-in-facts.test.ts.

const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\\s+/));

/** Those that give one value, and so can be a default. */
export const VOLATILE_FUNCTIONS: ReadonlySet<string> = setOf(\`${wrapped(volatile)}\`);

/** \`source>target\` for each cast that leaves the stored bytes as they are. */
export const BINARY_CASTS: ReadonlySet<string> = setOf(\`${wrapped(casts)}\`);
`).toMatchFileSnapshot('../../src/effects/built-in-facts.ts');
});
