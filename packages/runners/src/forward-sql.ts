import { tokenize } from '@sbtools/sql/text';

const SECTION = /^--\s*(?:migrate:|\+goose\s+|\+migrate\s+)(up|down)\b/i;
const MAYBE_DOWN = /--\s*(?:migrate:|\+goose\s+|\+migrate\s+)down\b/i;

const NO_TRANSACTION =
  /^--[ \t]*(?:sbt:stepwise\b|pg-delta: transaction=false|no-transaction\b|\+goose\s+no\s+transaction|\+migrate\s+up\s+notransaction|migrate:up\b.*\btransaction:false)/im;

/** Whether a comment tells the runner not to wrap the file. */
export const isTransactional = (sql: string): boolean => !NO_TRANSACTION.test(sql);

/** Takes out the down sections of dbmate, goose and sql-migrate, in any layout. Lines keep their numbers. */
export function forwardSql(text: string): string {
  if (!MAYBE_DOWN.test(text)) return text;
  let [forward, position, isDown] = ['', 0, false];
  for (const { kind, start, end } of tokenize(text)) {
    const direction = kind === 'comment' ? SECTION.exec(text.slice(start, end))?.[1]?.toLowerCase() : undefined;
    if (direction === undefined || isDown === (direction === 'down')) continue;
    const part = text.slice(position, start);
    forward += isDown ? part.replace(/[^\n]+/g, '') : part;
    [position, isDown] = [start, !isDown];
  }
  return isDown ? forward : forward + text.slice(position);
}

/** Flyway fills `${name}` from its own config. A name of the same length keeps the SQL readable and its columns true. */
export const withoutPlaceholders = (sql: string): string =>
  sql.replace(/\$\{([\w:.-]{1,200})\}/g, (_placeholder, name: string) => `__${name.replace(/\W/g, '_')}_`);
