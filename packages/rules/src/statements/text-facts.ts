import { type Execution, findTemplateTag, type HistoryFile } from '@sbtools/runners';
import { type Config, SbtError } from '@sbtools/sdk';
import { locator } from '@sbtools/sql/text';

interface Place {
  line: number;
  column: number;
}

/** What the rules need from a file's text. */
export interface TextFacts {
  /** How the file reaches the server. */
  execution: Execution;
  /** Its statements share a transaction, or may. */
  transactional: boolean;
  /** False when it cannot be decoded. */
  isText: boolean;
  isTemplate: boolean;
  /** The lines that say `-- sbt:backfill`. */
  backfillLines: number[];
  secrets: (Place & { kind: string })[];
}

/** Limits the findings for a file of bulk data. */
const MAX_PLACES = 100;

export function textFactsOf({ migration, secrets: found }: HistoryFile, { runnerWrapsFiles }: Config): TextFacts {
  let sql: string;
  try {
    ({ sql } = migration);
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    // That it cannot be decoded is reported as its syntax error.
    return {
      execution: 'unknown',
      transactional: true,
      isText: false,
      isTemplate: false,
      backfillLines: [],
      secrets: [],
    };
  }
  const locate = locator(sql);
  const secrets = found.filter(({ start, end }) => isRealSecret(sql.slice(start, end)));
  const execution = withConfig(migration.execution, runnerWrapsFiles);
  return {
    execution,
    transactional: execution !== 'statements',
    isText: true,
    isTemplate: findTemplateTag(sql) !== undefined,
    backfillLines: [...sql.matchAll(/--[ \t]*sbt:backfill\b/g)].map(({ index }) => locate(index).line),
    secrets: secrets.slice(0, MAX_PLACES).map(({ kind, start }) => ({ kind, ...locate(start) })),
  };
}

/** A project may run any layout with a script of its own, and config says what that does. */
function withConfig(execution: Execution, runnerWrapsFiles: boolean | undefined): Execution {
  if (runnerWrapsFiles === undefined || execution === 'statements') return execution;
  if (!runnerWrapsFiles) return 'unknown';
  return execution === 'unknown' ? 'transaction' : execution;
}

const PLACEHOLDER = /^(password|postgres|pass|secret|change_?me|\*+|x+)$|[%<{$]|your|example|placeholder/i;

/** An anon key is public by design, and the local development keys are the same for everyone. */
function isRealSecret(text: string): boolean {
  if (!text.startsWith('eyJ')) return !PLACEHOLDER.test(text);
  const claims = Buffer.from(text.split('.')[1] ?? '', 'base64url').toString();
  return !/"role"\s*:\s*"anon"|"iss"\s*:\s*"supabase-demo"/.test(claims);
}
