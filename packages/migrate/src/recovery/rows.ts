import type { Adapter } from '@sbtools/postgres';
import { keptName } from './artifact.js';
import { requireRows } from './catalog.js';
import { keptRowsSql } from './storage.js';

/** `smallint`, `integer` and `boolean` fit JavaScript. Every other type comes as PostgreSQL's text, which loses nothing. */
export type ArtifactRow = Record<string, string | number | boolean | null>;

export interface RowRange {
  limit?: number;
  offset?: number;
}

function fromText(text: string | null | undefined, type: string): ArtifactRow[string] {
  if (text === null || text === undefined) return null;
  if (type === 'boolean') return text === 't';
  return type === 'integer' || type === 'smallint' ? Number(text) : text;
}

/** Streams an artifact's rows. The session can run nothing else until the last is read, or the loop is left. */
export async function readArtifactRows(
  adapter: Adapter,
  name: string,
  { limit, offset = 0 }: RowRange = {},
): Promise<AsyncIterable<ArtifactRow>> {
  const { storage, columns } = await requireRows(adapter, name);
  // Pages must follow one order; reading everything need not wait for a sort.
  const isOrdered = limit !== undefined || offset !== 0;
  return {
    async *[Symbol.asyncIterator]() {
      const batches = adapter.stream<Record<string, string | null>>(
        `${keptRowsSql(storage, { isOrdered })} limit $1 offset $2`,
        [limit ?? null, offset],
      );
      for await (const batch of batches) {
        for (const row of batch) {
          yield Object.fromEntries(
            columns.map((column, index) => [column.name, fromText(row[keptName(index)], column.type)]),
          );
        }
      }
    },
  };
}
