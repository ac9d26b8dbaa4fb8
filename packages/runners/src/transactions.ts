import { splitStatements } from '@sbtools/sql/text';
import type { Migration } from './migration.js';
import type { Execution, Runner } from './runner.js';

/** Whether a failure undoes all of the file. */
export const isAtomic = (execution: Execution): boolean => execution !== 'statements' && execution !== 'unknown';

/** Whether any file of its can hold CREATE INDEX CONCURRENTLY. */
export const canRunOutsideTransaction = ({ execution, noTransaction }: Runner): boolean =>
  execution !== 'transaction' || noTransaction !== undefined;

/**
 * Why the statement that begins at an offset would be in a transaction that the file did not open: the runner opened
 * one, or it sends the statement in one query with others.
 */
export function enclosingTransaction(
  runner: Runner,
  { sql }: Pick<Migration, 'sql'>,
  execution: Execution,
  start: number,
): 'runner' | 'query' | undefined {
  const statements = splitStatements(sql);
  const whole = execution === 'transaction' || execution === 'single-query' ? [{ start: 0, end: sql.length }] : [];
  const query = (runner.queries?.(sql) ?? whole).find((each) => each.start <= start && start < each.end);
  const isEnded = statements.some((each) => each.start < start && /^(commit|end)\b(?!.*\bchain)/is.test(each.text));
  const isWrapped = (query && 'isWrapped' in query ? query.isWrapped : undefined) ?? execution === 'transaction';
  if (isWrapped && !isEnded) return 'runner';
  const together = statements.filter((each) => query && query.start <= each.start && each.start < query.end);
  return together.length > 1 ? 'query' : undefined;
}
