import type { Adapter } from '@sbtools/postgres';
import { objectId, quoteIdent } from '@sbtools/schema';
import { plural } from '@sbtools/sdk';
import { keptName, type StoredArtifact } from './artifact.js';
import { listArtifacts, requireRows } from './catalog.js';
import { liveTable, ownRows } from './live-table.js';
import { cannotRestore, pairColumns, presentNames, sameKeySql } from './refill.js';
import { asText } from './session-settings.js';
import { keptRowsSql } from './storage.js';

/**
 * When a table and its parent were emptied together, a newer parent row may have taken a kept one's key. Putting the
 * child's rows back would hand them to that newer row.
 */
export async function refuseIfParentKeysReused(adapter: Adapter, child: StoredArtifact): Promise<void> {
  const siblings = (await listArtifacts(adapter)).filter(
    ({ kind, migrationId, name }) =>
      kind === 'archive_table' && migrationId === child.migrationId && name !== child.name,
  );
  for (const { columns, references } of child.details.definition?.tables[0]?.constraints ?? []) {
    const sibling = siblings.find(({ schema, table }) => objectId(schema, table) === references?.table);
    const table = sibling && (await liveTable(adapter, sibling));
    if (!references || !sibling || !table) continue;
    const parent = await requireRows(adapter, sibling.name);
    const pairs = pairColumns(parent, table, presentNames(parent, table));
    const key = pairs.filter(({ kept }) => references.columns.includes(kept.name));
    const text = (artifact: StoredArtifact, alias: string, names: readonly string[]): string =>
      names
        .map((name) => `${alias}.${keptName(artifact.columns.findIndex((column) => column.name === name))}`)
        .join(', ');
    const isKeptRow = pairs
      .map(({ live, value }) => `${asText(`live.${quoteIdent(live.name)}`)} is not distinct from ${asText(value)}`)
      .join(' and ');
    const isTaken = `exists (select from ${ownRows(table)} live where ${sameKeySql(key)} and not (${isKeptRow}))`;
    const [found] = await adapter.query<{ rows: number }>(
      `select count(*)::float8 as rows from (${keptRowsSql(child.storage)}) child
       where (${text(child, 'child', columns)}) in (select ${text(parent, 'kept', references.columns)} from (${keptRowsSql(parent.storage)}) kept where ${isTaken})`,
    );
    if (found?.rows)
      throw cannotRestore(
        child,
        `${plural(found.rows, 'row')} would come to belong to rows of ${references.table} that are not the kept ones, although their keys are`,
        'Use --as <name> to restore the rows beside it.',
      );
  }
}
