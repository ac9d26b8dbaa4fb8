import { qualifiedName, type SchemaGraph, type Table, type View } from '@sbtools/schema';
import { byId, planChanges } from '../diff/index.js';
import { NAME } from '../diff/sql-text.js';
import { type MigrationOp, opToSql } from '../operations/index.js';
import { type MarkedSchema, markerOf } from './marked.js';
import { type ColumnChange, changesTo, idOf, refusal } from './model.js';
import { functionsAfterRename, withUpdateColumns } from './own-triggers.js';

/** The views, policies, triggers and the like that have to be dropped before the old columns and created after. */
export interface Dependants {
  drops: string[];
  creates: string[];
  views: View[];
  tables: Table[];
}

/** The swap moves keys, indexes and defaults itself, so the diff must not see them. */
const bare = (table: Table): Table => ({
  ...table,
  constraints: [],
  indexes: [],
  columns: table.columns.map(
    ({ default: _default, identity: _identity, identitySequence: _sequence, ...column }) => column,
  ),
});

function check(op: MigrationOp, graph: SchemaGraph, changes: readonly ColumnChange[]): void {
  const refuse = (reason: string): Error =>
    refusal(
      idOf(changes[0] as ColumnChange),
      reason,
      `Drop ${op.objectId} in an earlier migration, and create it again after the change is finished.`,
    );
  const view = graph.views.find(({ id }) => id === op.objectId);
  if (op.kind === 'unsupported') throw refuse(op.note ?? '');
  if (op.kind === 'alterPublication')
    throw refuse(`${op.objectId} lists the column or filters by it, so its subscribers would miss writes`);
  if (view?.materialized)
    throw refuse(`the materialized view ${view.id} would have to be rebuilt while the table is locked`);
  const namesColumnsByPosition = ({ table }: ColumnChange): boolean =>
    view?.definition
      .split(`${qualifiedName(table)} `)
      .slice(1)
      .some((rest) => new RegExp(`^${NAME}\\(`).test(rest)) ?? false;
  if (changes.some(namesColumnsByPosition))
    throw refuse(`the view ${op.objectId} joins on the column with USING, or names the table's columns by position`);
}

/**
 * Asks the diff what a change of these columns' type would recreate, with all options, grants and comments. In `marked`
 * only the renamed columns have markers, in the order of `changes`.
 */
export function dependantsOf(changes: readonly ColumnChange[], current: SchemaGraph, marked: MarkedSchema): Dependants {
  const nameOf = (change: ColumnChange): string =>
    change.backward ? markerOf(changes.indexOf(change)) : change.old.name;
  const tables = marked.graph.tables.map(bare);
  const retyped = tables.map((table) => {
    const names = changesTo(table, changes).map(nameOf);
    return {
      ...table,
      columns: table.columns.map((column) =>
        names.includes(column.name) ? { ...column, collation: 'other' } : column,
      ),
    };
  });
  const triggers = marked.graph.triggers.map((trigger) =>
    trigger.columns
      ? withUpdateColumns(trigger, [...new Set(trigger.columns.map((name) => marked.newNameOf(name)))])
      : trigger,
  );
  const functions = functionsAfterRename(marked.graph, current, changes);
  const ops = planChanges(
    { ...marked.graph, tables: retyped },
    { ...marked.graph, tables, triggers, functions },
    { lowLock: false },
  ).filter(({ kind }) => kind !== 'alterColumnType');
  for (const op of ops) check(op, marked.graph, changes);

  const sqlOf = (some: MigrationOp[]): string[] => some.map((op) => marked.sameMeaning(opToSql(op).slice(0, -1)));
  const touched = new Set(ops.flatMap(({ objectId, table }) => [objectId, table]));
  const isDrop = ({ kind }: MigrationOp): boolean => kind.startsWith('drop');
  const views = byId(current.views);
  return {
    drops: sqlOf(ops.filter(isDrop)),
    creates: sqlOf(ops.filter((op) => !isDrop(op))),
    views: ops.flatMap(({ kind, objectId }) => (kind === 'dropView' && views.get(objectId)) || []),
    tables: current.tables.filter(({ id }) => touched.has(id)),
  };
}
