import { type Column, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { type DiffAction, sqlAction } from '../action.js';
import { byName } from '../collections.js';
import { boundsKey, defaultKey, hierarchyKey, rowsKey, storedKey, tableKey } from '../keys.js';
import type { Plan } from '../object-kind.js';
import { interimName, nameList } from '../sql-text.js';
import { convertedColumn } from './conversion.js';

/** Whether the table is recreated and its rows copied. If a partition's parent is recreated too, the parent copies them. */
export function carriesRows(id: string, plan: Plan): boolean {
  const [before, after] = [plan.from.tables.get(id), plan.to.tables.get(id)];
  if (!before || !after || before.kind === 'foreign' || after.kind === 'foreign' || !plan.isNew(tableKey(id)))
    return false;
  const parent = before.partitionOf?.table;
  return parent === undefined || parent !== after.partitionOf?.table || !plan.isNew(tableKey(parent));
}

const copyOf = ({ schema, name }: Table): string => qualifiedName({ schema, name: interimName(name, 'rows') });

function carriedColumns(before: Table, after: Table): [Column, Column][] {
  const old = byName(before.columns);
  return after.columns.flatMap((column): [Column, Column][] => {
    const source = old.get(column.name);
    return source && column.generated === undefined ? [[source, column]] : [];
  });
}

export function saveRows(before: Table, plan: Plan): DiffAction[] {
  const name = qualifiedName(before);
  const columns = nameList(
    carriedColumns(before, plan.to.tables.get(before.id) ?? before).map(([column]) => column.name),
  );
  const partitions = before.kind === 'partitioned' ? plan.from.withDescendants(before) : [];
  const only = before.kind === 'partitioned' ? '' : 'ONLY ';
  return [
    sqlAction('alterTable', `LOCK TABLE ${name} IN ACCESS EXCLUSIVE MODE`, {
      awaits: partitions.map(({ id }) => hierarchyKey(id)),
      note: `PostgreSQL cannot make this change to ${before.id} in place, so the table is made anew and its rows copied.`,
    }),
    // Forced row-level security would hide rows from the copy.
    ...(before.rlsForced ? [sqlAction('alterTable', `ALTER TABLE ${name} NO FORCE ROW LEVEL SECURITY`)] : []),
    sqlAction('copyRows', `CREATE TABLE ${copyOf(before)} AS SELECT ${columns} FROM ${only}${name}`, {
      releases: partitions.map(({ id }) => tableKey(id)),
    }),
  ];
}

export function restoreRows(after: Table, plan: Plan): DiffAction[] {
  const before = plan.from.tables.get(after.id) ?? after;
  const carried = carriedColumns(before, after);
  const hierarchy = after.kind === 'partitioned' ? plan.to.withDescendants(after) : [after];
  const values = carried.map(([old, column]) => convertedColumn(old, column, plan) ?? quoteIdent(old.name)).join(', ');
  const target = `${qualifiedName(after)} (${nameList(carried.map(([, column]) => column.name))})`;
  return [
    sqlAction('copyRows', `INSERT INTO ${target} OVERRIDING SYSTEM VALUE SELECT ${values} FROM ${copyOf(before)}`, {
      needs: [
        ...hierarchy.map(({ id }) => boundsKey(id)),
        ...after.columns.map(({ name }) => defaultKey(after.id, name)),
      ],
      provides: hierarchy.map(({ id }) => rowsKey(id)),
      reasons: ['REWRITES_TABLE', 'MAY_FAIL_ON_ROWS'],
    }),
    sqlAction('dropObject', `DROP TABLE ${copyOf(before)}`, {
      releases: carried.flatMap(([old]) => plan.from.keysOfType(old.type).map(storedKey)),
    }),
  ];
}
