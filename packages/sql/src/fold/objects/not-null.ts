import { type Column, defaultNotNullName, memberId, supports, type Table } from '@sbtools/schema';
import type { AlterTable, ObjectRef } from '../../changes/model/index.js';
import type { FoldState } from '../state/fold-state.js';
import { implicitName } from './implicit-names.js';
import { changeColumn, current, replaceNamed, withDescendants } from './members.js';

// From PostgreSQL 18, NOT NULL is a constraint with a name. While folding, a column always holds that name, since a
// rename of the table or the column leaves it as it is. The snapshot leaves out the names that are the default.

type NotNull = NonNullable<Column['notNull']>;

export const columnWithNotNull = (table: Table, name: string): Column | undefined =>
  table.columns.find(({ notNull }) => notNull?.name === name);

/** Names each unnamed NOT NULL of these tables. A child takes its parent's name. `areDefault` is for a loaded graph. */
export function nameNotNulls(state: FoldState, tableIds: readonly string[], areDefault = false): void {
  if (!supports(state.version, 'notNullConstraints')) return;
  for (const id of tableIds) {
    for (const { name, nullable, notNull } of state.catalog.table(id)?.columns ?? []) {
      const table = state.catalog.table(id);
      if (!table || (nullable ? !notNull : notNull?.name !== undefined)) continue;
      const chosen = areDefault
        ? defaultNotNullName(table.name, name)
        : (inheritedName(state, table, name) ?? implicitName(state, table, [name], 'not_null'));
      const named = nullable ? undefined : { ...notNull, name: chosen };
      state.store.put('table', {
        ...table,
        columns: replaceNamed(table.columns, name, (column) => ({ ...column, notNull: named })),
      });
    }
  }
}

function inheritedName(
  { catalog }: FoldState,
  { partitionOf, inherits = [] }: Table,
  column: string,
): string | undefined {
  return (partitionOf ? [partitionOf.table] : inherits)
    .map((id) => catalog.table(id)?.columns.find(({ name }) => name === column)?.notNull)
    .find((notNull) => notNull && !notNull.noInherit)?.name;
}

/** A column's NOT NULL as a graph holds it. */
export function storedNotNull(table: Table, { name: column, notNull }: Column): Column['notNull'] {
  const name = notNull?.name === defaultNotNullName(table.name, column) ? undefined : notNull?.name;
  return name || notNull?.notValid || notNull?.noInherit || notNull?.comment ? { ...notNull, name } : undefined;
}

/** SET NOT NULL validates a constraint that was NOT VALID, and neither form renames one that is there. */
export const requiring = (
  { nullable, notNull }: Column,
  { name, notValid, noInherit }: NotNull,
): Pick<Column, 'nullable' | 'notNull'> => ({
  nullable: false,
  notNull: nullable
    ? name || notValid || noInherit
      ? { name, notValid, noInherit }
      : undefined
    : notNull && { ...notNull, notValid: notValid && notNull.notValid },
});

export function editNotNull(state: FoldState, table: Table, column: string, patch: NotNull, only?: boolean): undefined {
  for (const each of withDescendants(state, current(state, table), only))
    changeColumn(state, each, column, ({ notNull }) => ({ notNull: notNull && { ...notNull, ...patch } }));
}

/** The NOT NULL constraint that a RENAME or a COMMENT names, if it names one. */
export function findNotNull({ catalog }: FoldState, ref: ObjectRef): { table: Table; column: Column } | undefined {
  const table = ref.type === 'constraint' ? catalog.table(ref.table) : undefined;
  const column = table && columnWithNotNull(table, ref.name);
  return column && { table, column };
}

export function renameNotNull(state: FoldState, table: Table, { name, notNull }: Column, to: string): undefined {
  const id = memberId(table.schema, table.name, to);
  const existing = table.constraints.find((each) => each.name === to) ?? columnWithNotNull(table, to);
  if (existing) return state.problems.duplicate('constraint', id, existing, 'Choose another name.', table.id);
  editNotNull(state, table, name, { name: to }, notNull?.noInherit);
  state.addTombstone(memberId(table.schema, table.name, notNull?.name ?? ''), id);
}

/** ALTER CONSTRAINT … INHERIT makes the children's columns NOT NULL too. NO INHERIT leaves them theirs. */
export function setNotNullInheritance(
  state: FoldState,
  table: Table,
  { name, notNull }: Column,
  { inherits }: Extract<AlterTable, { action: 'alterConstraint' }>,
): undefined {
  if (inherits === undefined) return;
  editNotNull(state, table, name, { noInherit: !inherits || undefined }, true);
  for (const child of inherits ? withDescendants(state, table).slice(1) : [])
    changeColumn(state, child, name, (column) => requiring(column, { name: notNull?.name }));
}
