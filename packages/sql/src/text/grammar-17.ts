import { importModule } from '@sbtools/sdk/import-module';
import type { PgParser } from '@supabase/pg-parser';
import type { ParseFailure } from './parser.js';
import { offsetOfCodePoint } from './positions.js';

// libpg-query builds trees in under half the time, but has PostgreSQL 18's grammar. Supabase's parser has 17's, and
// is asked about the few statements that might use what 18 added.

const MAYBE_18 =
  /\b(?:enforced|without\s+overlaps|returning\s+with|generated\s+always\s+as\s*\(|on\s+large\s+objects)|,\s*period\s+["\w]+\s*\)|(?:\badd|\bconstraint\s+\S+|[,(])\s*not\s+null\s+["\w]|\b(?:null|constraint\s+\S+)\s+(?:no\s+)?inherit\b/i;

export const mayNeed18 = (sql: string): boolean =>
  /^(?:create\s+(?!(?:or\s+replace\s+)?(?:function|procedure)\b)|alter|update|delete|insert)/i.test(sql) &&
  MAYBE_18.test(sql);

let parser: PgParser<17> | undefined;

/** The syntax error that PostgreSQL 17 and older give for a statement which `Parser` accepted. */
export async function errorBefore18(sql: string): Promise<ParseFailure | undefined> {
  if (!mayNeed18(sql)) return undefined;
  parser ??= new (await importModule<typeof import('@supabase/pg-parser')>('@supabase/pg-parser')).PgParser({
    version: 17,
  });
  try {
    const { error } = await parser.parse(sql);
    return (
      error && {
        message: `${error.message} (this needs PostgreSQL 18)`,
        offset: offsetOfCodePoint(sql, error.position),
      }
    );
  } catch {
    // It traps on deep expressions, and is then of no further use.
    parser = undefined;
    return undefined;
  }
}
