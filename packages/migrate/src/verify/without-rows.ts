import { type Adapter, postgresFields } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';
import { codeOf, messageOf } from '@sbtools/sdk';
import type { MigrationStatement, PlannedMigration } from '../apply/migration.js';
import { readOnlyProbe } from '../apply/plan/read-only-probe.js';

const [FOREIGN_KEY_VIOLATION, NOT_NULL_VIOLATION, NO_DATA_FOUND] = ['23503', '23502', 'P0002'];

/** A foreign key with nothing to point at, a NULL from an empty subquery, or SELECT INTO STRICT with no row. */
export const isForMissingRows = (sqlState: string | undefined): boolean =>
  [FOREIGN_KEY_VIOLATION, NOT_NULL_VIOLATION, NO_DATA_FOUND].includes(sqlState ?? '');

const onlyWritesRows = ({ changes }: MigrationStatement): boolean =>
  changes.some(({ kind }) => kind === 'data') && changes.every(({ kind }) => ['data', 'do', 'select'].includes(kind));

/** It can write other rows on the target than on the shadow. */
const dependsOnRows = ({ changes }: MigrationStatement): boolean =>
  changes.some(
    (change) =>
      ['do', 'select', 'opaque', 'rename'].includes(change.kind) ||
      (change.kind === 'data' && (change.verb !== 'insert' || Boolean(change.uses.relations ?? change.uses.calls))),
  );

const REFERENCED = `
  select pg_catalog.format('select from %I.%I where %I = $1', n.nspname, c.relname, a.attname) as query
  from pg_catalog.pg_constraint k
  join pg_catalog.pg_class c on c.oid = k.confrelid join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  join pg_catalog.pg_attribute a on a.attrelid = c.oid and array[a.attnum] = k.confkey
  where k.conrelid = pg_catalog.to_regclass($1) and k.conname = $2 and not ($3 and (a.atthasdef or a.attidentity <> ''))`;

/** Whether the row that a foreign key asked the shadow for is certainly not on the target either. */
async function isAbsentOnTarget(
  shadow: Adapter,
  target: Adapter,
  error: unknown,
  mayHaveMadeParent: boolean,
): Promise<boolean> {
  const { schema, table, constraint, detail } = postgresFields(error);
  const value = /\)=\((.*)\) [^()]*$/s.exec(detail ?? '')?.[1];
  if (!schema || !table || value === undefined) return false;
  // A key that a pending insert would draw from a sequence can be any.
  const [parent] = await shadow.query<{ query: string }>(REFERENCED, [
    qualifiedName({ schema, name: table }),
    constraint,
    mayHaveMadeParent,
  ]);
  const outcome = parent && (await readOnlyProbe(target, () => target.query(`${parent.query} limit 1`, [value])));
  return outcome !== undefined && ('found' in outcome ? outcome.found.length === 0 : codeOf(outcome.error) === '42P01');
}

/**
 * The shadow has the target's schema and none of its rows. A write that fails because they are missing is noted and
 * passed over, unless the target shows that it would fail there too.
 */
export function toleratingMissingRows(
  shadow: Adapter,
  target: Adapter,
  migrations: readonly PlannedMigration[],
  onSkip: (place: { file: string; line: number }, message: string) => void,
): Adapter {
  const writes = new Map<string, { file: string; line: number; isComparable: boolean; followsInsert: boolean }>();
  let [isComparable, followsInsert] = [true, false];
  for (const { path, steps } of migrations) {
    for (const step of steps) {
      isComparable &&= !dependsOnRows(step);
      if (!onlyWritesRows(step)) continue;
      if (!/\bcommit\b/i.test(step.sql))
        writes.set(step.sql, { file: path, line: step.line, isComparable, followsInsert });
      followsInsert = true;
    }
  }
  let hasSkipped = false;
  async function exec(sql: string): ReturnType<Adapter['exec']> {
    const write = writes.get(sql);
    if (write === undefined) return shadow.exec(sql);
    await shadow.exec('savepoint sbt_rows');
    const result = await shadow.exec(sql).catch(async (error: unknown) => {
      // A NULL that is written out, or a required column that is left out, fails on the target as well.
      const isOwnFault = codeOf(error) === NOT_NULL_VIOLATION && !/\bselect\b/i.test(sql);
      if (!isForMissingRows(codeOf(error)) || isOwnFault) throw error;
      const undone = await shadow.exec('rollback to sbt_rows');
      const canAskTarget = codeOf(error) === FOREIGN_KEY_VIOLATION && write.isComparable && !hasSkipped;
      if (canAskTarget && (await isAbsentOnTarget(shadow, target, error, write.followsInsert))) throw error;
      hasSkipped = true;
      onSkip(write, messageOf(error));
      return undone;
    });
    await shadow.exec('release sbt_rows');
    return result;
  }
  return { ...shadow, exec };
}
