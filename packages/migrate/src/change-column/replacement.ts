import type { Table } from '@sbtools/schema';
import type { Catalog } from '@sbtools/sql/fold';
import { conversionLoss } from '@sbtools/sql/types';
import { isPlainCast } from './conversion.js';
import { syncCheckName, unfinishedChanges } from './sync.js';

/** The column that a validated change has filled from this one. `isExact` when it holds each old value unchanged. */
export function replacementOf(
  table: Table,
  column: string,
  catalog: Catalog,
): { name: string; isExact: boolean } | undefined {
  const triggers = catalog.triggers(table.id);
  const functions = triggers.flatMap((trigger) => catalog.function(trigger.function) ?? []);
  const change = unfinishedChanges({ triggers, functions }, table).find(({ old }) => old.name === column);
  const check = change && table.constraints.find(({ name }) => name === syncCheckName(change));
  if (!check || check.notValid || !check.columns.includes(change.name)) return undefined;
  const { name, old, type, forward } = change;
  return { name, isExact: isPlainCast(forward, old.type, type) && conversionLoss(old.type, type, catalog) !== 'loses' };
}
