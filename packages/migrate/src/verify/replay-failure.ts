import { codeOf, SbtError } from '@sbtools/sdk';
import type { PlannedMigration } from '../apply/migration.js';
import type { ApplyFailure } from '../apply/run/failure.js';
import { excerpt } from '../ledger/steps.js';
import { isForMissingRows } from './without-rows.js';

/** An object, schema or extension that the target has and the history does not make, or the reverse. */
const isAboutObjects = (sqlState = ''): boolean => /^(42|3F|2B|0A|58)/.test(sqlState);

/**
 * A replay from empty has the rows that the history inserts, which the copy of the target's schema lacks. A pending file
 * that fails on them has failed. `filesNeedingRows` are those that are known to rely on the target's own rows.
 */
export function failureInReplay(
  error: unknown,
  migrations: readonly PlannedMigration[],
  filesNeedingRows: ReadonlySet<string>,
): ApplyFailure | undefined {
  if (!(error instanceof SbtError) || error.code !== 'REPLAY_FAILED' || !error.location) return undefined;
  const { file, line = 1, column } = error.location;
  const sqlState = codeOf(error.cause);
  const migration = migrations.find(({ path }) => path === file);
  const step = migration?.steps.findLast(
    (each) => each.line < line || (each.line === line && each.column <= (column ?? each.column)),
  );
  if (!migration || !step || isAboutObjects(sqlState) || (isForMissingRows(sqlState) && filesNeedingRows.has(file)))
    return undefined;
  return {
    code: 'MIGRATION_FAILED',
    message: `${error.message}, with the rows that the earlier migrations insert`,
    hint: 'Fix the statement. It fails on every database that has those rows.',
    file,
    line,
    column,
    migrationId: migration.id,
    stepIndex: step.index,
    sql: excerpt(step.sql),
    sqlState,
  };
}
