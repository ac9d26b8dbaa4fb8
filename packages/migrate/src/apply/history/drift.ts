import { HISTORY_TABLES } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import { joinSchema } from '../../ledger/schema-parts.js';
import { partsAfter, type StoredSnapshot } from '../../ledger/snapshots.js';
import type { LedgerState } from './compare.js';

export interface RecordedSchema {
  graph: SchemaGraph;
  migrationId: string;
  /** Migrations alone made it: the record began on an empty database, and nothing changed between two of them. */
  isUnbroken: boolean;
}

const RUNNER_PART = new RegExp(
  `^relation (graphile_migrate\\..*|.*\\.(${HISTORY_TABLES.flatMap(({ name }) => (name === 'migrations' ? [] : name)).join('|')})(_id_seq)?)$`,
);

const isUserPart = (key: string): boolean => /^(relation|routine|type|others) /.test(key) && !RUNNER_PART.test(key);

/** The newest snapshot, unless something has been applied since that left none. */
export function recordedSchema(
  stored: readonly StoredSnapshot[],
  { applied, progress }: LedgerState,
): RecordedSchema | undefined {
  const last = stored.at(-1);
  const ids = new Set(stored.map(({ migrationId }) => migrationId));
  const newest = applied.at(-1);
  if (!last || progress.some(({ stepsDone }) => stepsDone > 0) || (newest && !ids.has(newest.id))) return undefined;
  // Another runner has undone the migration that the newest snapshot is of, or applied it anew.
  if (last.phase === 'after' && !applied.some(({ id, source }) => id === last.migrationId && source !== 'runner'))
    return undefined;
  const isGap = ({ phase, migrationId, changes }: StoredSnapshot): boolean =>
    phase !== 'after' && !migrationId.startsWith('rollback:') && [...changes.keys()].some(isUserPart);
  return {
    graph: joinSchema(partsAfter(stored)),
    migrationId: newest?.id ?? last.migrationId,
    isUnbroken: !stored.some(isGap),
  };
}
