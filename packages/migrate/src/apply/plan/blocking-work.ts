import type { Table } from '@sbtools/schema';
import type { AlterTable } from '@sbtools/sql/changes';
import { blocksWrites, type Effect, effectsOf, isTable } from '@sbtools/sql/effects';
import type { Catalog, FoldEvent } from '@sbtools/sql/fold';
import { conversionLoss } from '@sbtools/sql/types';
import type { RiskCode } from '../../risk/index.js';

function codeOf({ work, cause }: Effect): RiskCode {
  if (work === 'rewrite') return 'REWRITES_TABLE';
  return ['index', 'reindex', 'key', 'exclusion'].includes(cause ?? '') ? 'BUILDS_INDEX_BLOCKING' : 'SCANS_TABLE';
}

/** The tables whose rows a change works through while it keeps writers out. */
export function blockingWorkOf({ change, catalog }: FoldEvent): { code: RiskCode; table: Table }[] {
  return effectsOf(change, catalog).flatMap((effect) => {
    const { table, work, cause, lock } = effect;
    return work && cause !== 'truncate' && blocksWrites(lock) && isTable(table) ? { code: codeOf(effect), table } : [];
  });
}

/** Whether a conversion can succeed and still leave other values than it found. */
export function isNarrowing(change: AlterTable & { action: 'setType' }, table: Table, catalog: Catalog): boolean {
  const { using } = change;
  const column = table.columns.find(({ name }) => name === change.column);
  if (!column || (using && (using.shape !== 'column' || using.columns?.[0]?.name !== change.column))) return true;
  const types = [column.type, ...(using?.casts ?? []), change.type].map((type) => catalog.resolveType(type));
  return types.slice(1).some((to, position) => conversionLoss(types[position] ?? to, to, catalog) === 'loses');
}
