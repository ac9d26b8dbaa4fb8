import type { HistoryFile } from '@sbtools/runners';
import { SbtError } from '@sbtools/sdk';
import { locator } from '@sbtools/sql/text';

interface Place {
  line: number;
  column: number;
}

/** What the rules need from a file's text. */
export interface TextFacts {
  transactional: boolean;
  /** The lines that say `-- sbt:backfill`. */
  backfillLines: number[];
  secrets: (Place & { kind: string })[];
}

/** Enough to act on, and a bound on the report for a file of bulk data. */
const MAX_PLACES = 100;

export function textFactsOf({ migration, secrets: found }: HistoryFile): TextFacts {
  let sql: string;
  try {
    ({ sql } = migration);
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    // That it cannot be decoded is reported as its syntax error.
    return { transactional: true, backfillLines: [], secrets: [] };
  }
  const locate = locator(sql);
  const secrets = found.filter(({ start, end }) => isRealSecret(sql.slice(start, end)));
  return {
    transactional: migration.transactional,
    backfillLines: [...sql.matchAll(/--[ \t]*sbt:backfill\b/g)].map(({ index }) => locate(index).line),
    secrets: secrets.slice(0, MAX_PLACES).map(({ kind, start }) => ({ kind, ...locate(start) })),
  };
}

const PLACEHOLDER = /^(password|postgres|pass|secret|change_?me|\*+|x+)$|[%<{$]|your|example|placeholder/i;

/** An anon key is public by design, and the local development keys are the same for everyone. */
function isRealSecret(text: string): boolean {
  if (!text.startsWith('eyJ')) return !PLACEHOLDER.test(text);
  const claims = Buffer.from(text.split('.')[1] ?? '', 'base64url').toString();
  return !/"role"\s*:\s*"anon"|"iss"\s*:\s*"supabase-demo"/.test(claims);
}
