import { findSecrets, SbtError } from '@sbtools/sdk';
import { identifierOf, locator, type Migration, tokenize } from '@sbtools/sql/text/index';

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
  longNames: (Place & { name: string })[];
}

export const MAX_NAME_BYTES = 63;
/** Enough to act on, and a bound on the report for a file of bulk data. */
const MAX_PLACES = 100;

export function textFactsOf(migration: Migration): TextFacts {
  let sql: string;
  try {
    ({ sql } = migration);
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    // That it cannot be decoded is reported as its syntax error.
    return { transactional: true, backfillLines: [], secrets: [], longNames: [] };
  }
  const locate = locator(sql);
  const secrets = findSecrets(sql).filter(({ start, end }) => isRealSecret(sql.slice(start, end)));
  return {
    transactional: migration.transactional,
    backfillLines: [...sql.matchAll(/--[ \t]*sbt:backfill\b/g)].map(({ index }) => locate(index).line),
    secrets: secrets.slice(0, MAX_PLACES).map(({ kind, start }) => ({ kind, ...locate(start) })),
    longNames: longNamesIn(sql).map(({ name, start }) => ({ name, ...locate(start) })),
  };
}

const PLACEHOLDER = /^(password|postgres|pass|secret|change_?me|\*+|x+)$|[%<{$]|your|example|placeholder/i;

/** An anon key is public by design, and the local development keys are the same for everyone. */
function isRealSecret(text: string): boolean {
  if (!text.startsWith('eyJ')) return !PLACEHOLDER.test(text);
  const claims = Buffer.from(text.split('.')[1] ?? '', 'base64url').toString();
  return !/"role"\s*:\s*"anon"|"iss"\s*:\s*"supabase-demo"/.test(claims);
}

function longNamesIn(sql: string): { name: string; start: number }[] {
  const found = new Map<string, number>();
  if (!/\b\w{64}|"[^"\n]{64}|[\u0080-\uffff]{4}/.test(sql)) return [];
  for (const token of tokenize(sql)) {
    const name =
      token.end - token.start > MAX_NAME_BYTES / 3 && !token.unterminated ? identifierOf(sql, token) : undefined;
    if (name !== undefined && Buffer.byteLength(name) > MAX_NAME_BYTES && !found.has(name))
      found.set(name, token.start);
    if (found.size === MAX_PLACES) break;
  }
  return [...found].map(([name, start]) => ({ name: name.slice(0, 200), start }));
}
