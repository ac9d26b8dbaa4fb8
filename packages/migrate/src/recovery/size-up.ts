import type { Adapter } from '@sbtools/postgres';
import type { DataLoss } from './artifact.js';
import { liveTable, survivingKey } from './live-table.js';

export interface LossSize {
  /** The table's size, which is the most that a column of it can take. */
  bytes: number;
  /** Why the values could be kept but not put back. */
  unmatchable?: string;
}

/** What keeping it would take. It only reads, and gives nothing for what does not exist. */
export async function sizeUpLoss(adapter: Adapter, loss: DataLoss): Promise<LossSize | undefined> {
  const table = await liveTable(adapter, loss);
  if (!table || !('column' in loss)) return table && { bytes: table.bytes };
  const column = table.columns.find(({ name }) => name === loss.column);
  if (!column) return undefined;
  if (survivingKey(table, [loss.column])) return { bytes: table.bytes };
  const reason =
    table.keys.length > 0
      ? `${loss.column} is part of its only key`
      : 'it has no primary key, nor a unique key that is NOT NULL';
  return { bytes: table.bytes, unmatchable: reason };
}
