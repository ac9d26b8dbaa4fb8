import type { Adapter } from '@sbtools/postgres';
import { quoteIdent } from '@sbtools/schema';
import type { DataLoss } from './artifact.js';
import { ownRows } from './live-table.js';
import { canCopyOnline } from './online/copy.js';
import { DEFAULT_ONLINE_ABOVE_BYTES, type OnlineOptions } from './online/workspace.js';
import { type CopySource, copySources } from './sources.js';

export interface LossSize {
  /** About how much the copy takes. */
  bytes: number;
  /** Why the values could be kept but not put back. */
  unmatchable?: string;
  /** A copy under the table's lock would be felt. */
  isLarge: boolean;
  canCopyOnline: boolean;
}

const SAMPLE_ROWS = 1000;
const ROW_OVERHEAD_BYTES = 28;

/** The table's size, times the share of it that these columns take in its first rows. */
async function estimateBytes(adapter: Adapter, { table, columns }: CopySource): Promise<number> {
  if (table.isRlsForced || columns.length === table.columns.length) return table.bytes;
  const width = (some: CopySource['columns']): string =>
    `sum(${[ROW_OVERHEAD_BYTES, ...some.map(({ name }) => `coalesce(pg_column_size(${quoteIdent(name)}), 0)::float8`)].join(' + ')})`;
  const [sample] = await adapter.query<{ share: number | null }>(
    `select ${width(columns)} / ${width(table.columns)} as share from (select * from ${ownRows(table)} limit ${SAMPLE_ROWS}) sample`,
  );
  return Math.round(table.bytes * (sample?.share ?? 1));
}

/** What keeping it would take. It only reads, and gives nothing for what does not exist. */
export async function sizeUpLoss(
  adapter: Adapter,
  loss: DataLoss,
  { onlineAboveBytes = DEFAULT_ONLINE_ABOVE_BYTES }: OnlineOptions = {},
): Promise<LossSize | undefined> {
  const sources = await copySources(adapter, [loss]);
  const [first] = sources;
  if (!first) return undefined;
  const size: LossSize = { bytes: 0, isLarge: false, canCopyOnline: true };
  for (const source of sources) {
    size.bytes += await estimateBytes(adapter, source);
    if (source.table.bytes <= onlineAboveBytes) continue;
    size.isLarge = true;
    size.canCopyOnline &&= await canCopyOnline(adapter, source);
  }
  if (!('column' in loss) || first.key) return size;
  const unmatchable =
    first.table.keys.length > 0
      ? `${loss.column} is part of its only key`
      : 'it has no primary key, nor a unique key that is NOT NULL';
  return { ...size, unmatchable };
}
