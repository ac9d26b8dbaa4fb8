import type { Adapter } from '@sbtools/postgres';
import { codeOf, messageOf } from '@sbtools/sdk';
import type { MigrationStatement, PlannedMigration } from '../apply/migration.js';

/** A foreign key with nothing to point at, a NULL from an empty subquery, or SELECT INTO STRICT with no row. */
const MISSING_ROW_ERRORS = new Set(['23503', '23502', 'P0002']);

const onlyWritesRows = ({ changes }: MigrationStatement): boolean =>
  changes.some(({ kind }) => kind === 'data') && changes.every(({ kind }) => ['data', 'do', 'select'].includes(kind));

/** The shadow has the target's schema and none of its rows. A write that fails because they are missing is noted and passed over. */
export function toleratingMissingRows(
  shadow: Adapter,
  migrations: readonly PlannedMigration[],
  notes: string[],
): Adapter {
  const places = new Map<string, string>();
  for (const { path, steps } of migrations) {
    for (const step of steps)
      if (onlyWritesRows(step) && !/\bcommit\b/i.test(step.sql)) places.set(step.sql, `${path}:${step.line}`);
  }
  async function exec(sql: string): ReturnType<Adapter['exec']> {
    const place = places.get(sql);
    if (place === undefined) return shadow.exec(sql);
    await shadow.exec('savepoint sbt_rows');
    const result = await shadow.exec(sql).catch(async (error: unknown) => {
      // A NULL that is written out, or a required column that is left out, fails on the target as well.
      const isOwnFault = codeOf(error) === '23502' && !/\bselect\b/i.test(sql);
      if (!MISSING_ROW_ERRORS.has(codeOf(error) ?? '') || isOwnFault) throw error;
      notes.push(`${place} could not be tried, since the shadow has none of the target's rows: ${messageOf(error)}`);
      return shadow.exec('rollback to sbt_rows');
    });
    await shadow.exec('release sbt_rows');
    return result;
  }
  return { ...shadow, exec };
}
