// Generates src/types/built-in-facts.ts from the catalog: `vitest run built-in-facts --update` rewrites it.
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
  await adapter.exec(`create view plain as select oid, typname from pg_type where typtype in ('b', 'r', 'm')
    and typcategory not in ('A', 'Z') and typname !~ '^(reg|gts|[ctx]id8?$|pg_|aclitem|refcursor|txid)'`);
  const castsWhere = (condition) =>
    words(`select s.typname || '>' || t.typname as word from pg_cast
      join plain s on s.oid = castsource join plain t on t.oid = casttarget where s.oid <> t.oid and ${condition}`);
  const casts = await words(`select s.typname || '>' || t.typname as word
    from pg_cast join pg_type s on s.oid = castsource join pg_type t on t.oid = casttarget where castmethod = 'b'`);
  const comparisons = await words(`select distinct s.typname || '>' || t.typname as word from pg_amop
    join plain s on s.oid = amoprighttype join plain t on t.oid = amoplefttype join pg_am am on am.oid = amopmethod
    where amname = 'btree' and amopstrategy = 3 and s.oid <> t.oid`);
  const mutable = await words(`select proname as word from pg_proc p where prokind = 'f' and not proretset
    and proname !~ '^(binary_upgrade|pg|lo|has|txid|brin|gin)_|send$|_to_xml|cmp' and not exists (select from pg_operator where oprcode = p.oid)
    and not exists (select from pg_type where oid = any (proargtypes || prorettype) and typtype = 'p' and typname !~ '^any')
    group by proname having bool_and(provolatile <> 'i')`);
  await expect(`// Generated from PostgreSQL 17's catalog, with pgcrypto, uuid-ossp and citext, by test/effects/built-in-facts.test.ts.

const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\\s+/));

/** Those that give one value, and so can be a default. */
export const VOLATILE_FUNCTIONS: ReadonlySet<string> = setOf(\`${wrapped(volatile)}\`);

/** \`source>target\` for each cast that leaves the stored bytes as they are. */
export const BINARY_CASTS: ReadonlySet<string> = setOf(\`${wrapped(casts)}\`);

/** The types whose casts and comparisons are all listed here. */
export const PLAIN_TYPES: ReadonlySet<string> = setOf(\`${wrapped(await words('select typname as word from plain'))}\`);

export const IMPLICIT_CASTS: ReadonlySet<string> = setOf(\`${wrapped(await castsWhere("castcontext = 'i'"))}\`);

export const ASSIGNMENT_CASTS: ReadonlySet<string> = setOf(\`${wrapped(await castsWhere("castcontext = 'a'"))}\`);

export const EXPLICIT_CASTS: ReadonlySet<string> = setOf(\`${wrapped(await castsWhere("castcontext = 'e'"))}\`);

/** The casts whose result depends on a setting, such as the time zone. */
export const MUTABLE_CASTS: ReadonlySet<string> = setOf(\`${wrapped(await castsWhere("castfunc in (select oid from pg_proc where provolatile <> 'i')"))}\`);

/** \`value>key\` for the different types that one B-tree operator family compares. */
export const KEY_COMPARISONS: ReadonlySet<string> = setOf(\`${wrapped(comparisons)}\`);

/** Stable functions with no immutable overload, apart from those about the system. */
export const STABLE_FUNCTIONS: ReadonlySet<string> = setOf(\`${wrapped(mutable.filter((name) => !volatile.includes(name)))}\`);
`).toMatchFileSnapshot('../../src/types/built-in-facts.ts');
});
