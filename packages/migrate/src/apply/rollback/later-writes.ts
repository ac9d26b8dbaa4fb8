import type { Adapter } from '@sbtools/postgres';
import { normalizeTypeName, quoteIdent } from '@sbtools/schema';
import { type LiveTable, liveTable, ownRows } from '../../recovery/live-table.js';
import { asText } from '../../recovery/session-settings.js';
import { ColumnWrites, type WriteCheck } from './column-writes.js';
import type { Derivation, TableDerivation } from './derivations.js';
import { idOf, type UndoPlan } from './plan.js';
import type { Conflict } from './refusal.js';
import { countFailing } from './tolerant-sql.js';

async function tableConflicts(
  { adapter, isOwnRow }: WriteCheck,
  derivation: TableDerivation,
  table: LiveTable,
): Promise<Conflict[]> {
  const { rebuilt, sourceId, rowCount = 0 } = derivation;
  const objectId = idOf(table);
  if (rebuilt) {
    const fits = rebuilt.columns.flatMap(({ name, type, generated }) => {
      const [value, live] = [`live.${quoteIdent(name)}`, table.columns.find((column) => column.name === name)];
      return generated || !live || normalizeTypeName(live.type) === type
        ? []
        : `${asText(`${value}::${type}::${live.type}`)} is not distinct from ${asText(value)}`;
    });
    const rows =
      fits.length > 0 ? await countFailing(adapter, `select * from ${ownRows(table)}`, fits.join(' and ')) : 0;
    return rows > 0
      ? [{ objectId, rows, problem: 'with a value that the old column types cannot hold', canOverwrite: true }]
      : [];
  }
  const [counts] = await adapter.query<{ own: number; all: number }>(
    `select count(*) filter (where ${isOwnRow('xmin')})::float8 as own, count(*)::float8 as all from ${ownRows(table)}`,
  );
  // An updated row counts on both sides.
  const rows = counts ? Math.max(counts.all - counts.own, rowCount - counts.own) : 0;
  const problem = `inserted, updated or deleted since, which ${sourceId === objectId ? 'the old table' : sourceId} would not reflect`;
  return rows > 0 ? [{ objectId, rows, problem, canOverwrite: true }] : [];
}

export interface LaterWrites {
  conflicts: Conflict[];
  column?: ColumnWrites;
}

/** Finds what has been written to a derived table or column since the migration, and cannot be carried back. */
export async function findLaterWrites(
  adapter: Adapter,
  plan: UndoPlan,
  derivation: Derivation,
  table: LiveTable,
): Promise<LaterWrites> {
  const check: WriteCheck = {
    adapter,
    before: plan.goal,
    isOwnRow: (xmin) => `(${xmin}::text = any('{${plan.xids.join()}}'))`,
  };
  if (derivation.kind === 'table') return { conflicts: await tableConflicts(check, derivation, table) };
  const column = await ColumnWrites.of(check, derivation, table);
  return { column, conflicts: (await column?.conflicts()) ?? [] };
}

export const tableOf = (
  adapter: Adapter,
  { schema, name }: { schema: string; name: string },
): Promise<LiveTable | undefined> => liveTable(adapter, { schema, table: name });
