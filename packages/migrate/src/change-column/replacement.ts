import type { Table } from '@sbtools/schema';
import type { Catalog } from '@sbtools/sql/fold';
import { conversionLoss } from '@sbtools/sql/types';
import { isPlainCast } from './conversion.js';
import type { ColumnChange } from './model.js';
import { syncCheckName, unfinishedChanges } from './sync.js';

function unfinishedIn(table: Table, catalog: Catalog): ColumnChange[] {
  const triggers = catalog.triggers(table.id);
  const functions = triggers.flatMap((trigger) => catalog.function(trigger.function) ?? []);
  return unfinishedChanges({ triggers, functions }, table);
}

/** Whether an UPDATE sets only columns that a trigger computes from others anyway. It then leaves nothing to undo. */
export function isFill(table: Table, columns: readonly string[] | undefined, catalog: Catalog): boolean {
  const computed = unfinishedIn(table, catalog).filter(({ backward }) => !backward);
  return columns?.every((column) => computed.some(({ name }) => name === column)) ?? false;
}

/** The column that a validated change has filled from this one. `isExact` when it holds each old value unchanged. */
export function replacementOf(
  table: Table,
  column: string,
  catalog: Catalog,
): { name: string; isExact: boolean } | undefined {
  const change = unfinishedIn(table, catalog).find(({ old }) => old.name === column);
  const check = change && table.constraints.find(({ name }) => name === syncCheckName(change));
  if (!check || check.notValid || !check.columns.includes(change.name)) return undefined;
  const { name, old, type, forward } = change;
  return { name, isExact: isPlainCast(forward, old.type, type) && conversionLoss(old.type, type, catalog) !== 'loses' };
}
