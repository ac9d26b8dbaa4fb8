import { SbtError } from '@sbtools/sdk/errors';
import { type Statement, splitStatements } from '@sbtools/sql/text';
import type { Draft, Runner } from './runner.js';
import { canRunOutsideTransaction } from './transactions.js';

export interface FittedDraft {
  draft: Draft;
  warnings: string[];
}

const CONCURRENTLY =
  /^((?:create\s+(?:unique\s+)?|drop\s+)index|reindex\s+(?:\([^)]*\)\s*)?\w+)\s+concurrently\b|(?<=\bdetach\s+partition\b[^;]*)\s+concurrently$/is;
const NEVER_IN_TRANSACTION = /^(vacuum|alter\s+system|(create|drop)\s+(database|tablespace|subscription))\b/i;
const SESSION_SETTING = /^(re)?set\b/i;

/** Comments that explain why a statement stands alone, which no longer holds. */
const ABOUT_TRANSACTIONS = /^--.*\btransaction\b.*\n/gm;

function withoutConcurrently(sql: string): string {
  const plain = (text: string): string => text.replace(CONCURRENTLY, '$1');
  return splitStatements(sql).reduceRight(
    (result, { start, end, text }) => result.slice(0, start) + plain(text) + result.slice(end),
    sql,
  );
}

function inTransaction({ title }: Runner, draft: Draft): FittedDraft {
  const statements = splitStatements(draft.sql);
  const concurrent = statements.find(({ text }) => CONCURRENTLY.test(text));
  const refused =
    statements.find(({ text }) => NEVER_IN_TRANSACTION.test(text)) ?? (draft.mayBlock ? undefined : concurrent);
  const shown = ({ text }: Statement): string => text.replace(/\s+/g, ' ').slice(0, 80);
  if (refused) {
    const message = `${title} runs every file in a transaction, where PostgreSQL refuses this: ${shown(refused)}`;
    throw new SbtError('RUNNER_CANNOT_RUN', message, {
      hint: 'Run it by hand, and put its plain form with IF NOT EXISTS or IF EXISTS in a migration.',
      refusal: true,
    });
  }
  if (statements.length === 0) {
    const hint = 'Run such statements by hand, and put their plain forms in a migration.';
    throw new SbtError('RUNNER_CANNOT_RUN', `${title} runs every file in a transaction`, { hint, refusal: true });
  }
  // The rest, such as a backfill in batches, still runs, and only sbt commits it in steps.
  if (!concurrent) return { draft, warnings: [] };
  const sql = withoutConcurrently(draft.sql).replace(ABOUT_TRANSACTIONS, '');
  const warning = `${title} runs every file in a transaction, so this is written without CONCURRENTLY, and writes wait for it. On a large table, run it by hand first and add IF NOT EXISTS or IF EXISTS to the file: ${concurrent.text}`;
  return { draft: { ...draft, sql, transactional: true }, warnings: [warning] };
}

/** A statement that needs no transaction gets a file to itself, since most runners send a file as one query. */
function standingAlone(draft: Draft): Draft[] {
  const statements = splitStatements(draft.sql);
  const isAlone = ({ text }: Statement): boolean => CONCURRENTLY.test(text) || NEVER_IN_TRANSACTION.test(text);
  if (statements.length < 2 || !statements.some(isAlone)) return [draft];
  const groups: Statement[][] = [];
  for (const statement of statements) {
    const last = groups.at(-1);
    if (last && !isAlone(statement) && !last.some(isAlone)) last.push(statement);
    else groups.push([statement]);
  }
  // A setting would end with its file, so a file of nothing else is left out.
  return groups
    .filter((group) => !group.every(({ text }) => SESSION_SETTING.test(text)))
    .map((group, index) => ({
      name: index === 0 ? draft.name : `${draft.name.slice(0, 70)} ${index + 1}`,
      sql: group.map(({ comments, text }) => `${comments.map((each) => `${each.text}\n`).join('')}${text};\n`).join(''),
      down: index === 0 ? draft.down : undefined,
      transactional: !group.some(isAlone),
    }));
}

/** A down section is sent like an up section, and sbt marks none as needing no transaction. */
const withRunnableDown = (draft: Draft): Draft => ({ ...draft, down: draft.down && withoutConcurrently(draft.down) });

/** Reshapes the parts of a change into those that the runner can run. */
export function fitDrafts(runner: Runner, drafts: readonly Draft[]): FittedDraft[] {
  return drafts.map(withRunnableDown).flatMap((draft): FittedDraft[] => {
    if (draft.transactional !== false) return [{ draft, warnings: [] }];
    if (!canRunOutsideTransaction(runner)) return [inTransaction(runner, draft)];
    const caveat = runner.noTransactionCaveat ? [runner.noTransactionCaveat] : [];
    return standingAlone(draft).map((part) => ({
      draft: part,
      warnings: /concurrently/i.test(part.sql) ? caveat : [],
    }));
  });
}
