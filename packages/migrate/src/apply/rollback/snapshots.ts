import type { Table } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { namesIn } from '../../diff/index.js';
import { applyPartChanges, changedParts, type PartChanges, type SchemaParts } from '../../ledger/schema-parts.js';
import { partsAfter, type StoredSnapshot } from '../../ledger/snapshots.js';
import type { MigrationStepRow } from '../../ledger/steps.js';
import { mergeParts } from './merge.js';
import { refusal, WRITE_A_MIGRATION } from './refusal.js';

/** Roles, buckets and the server's version are in a snapshot, but are no part of a difference. */
export const isSchemaPart = (key: string): boolean => !/^(graph$|roles |buckets )/.test(key);

export const objectOfPart = (key: string): string => key.replace(/^\w+ /, '');

/**
 * A concurrent build or drop commits by itself, so after a kill or a failure its index is among the changes found on
 * resuming. This gives `to` with those indexes as `from` has them.
 */
function withoutOwnIndexes(
  from: string | undefined,
  to: string | null,
  steps: readonly MigrationStepRow[],
): string | null {
  const [before, after] = [from, to].map((text): { tables?: Table[] } => JSON.parse(text ?? '{}'));
  const [old, table] = [before?.tables?.[0], after?.tables?.[0]];
  if (!old || !table) return to;
  const isOwn = ({ name }: { name: string }): boolean =>
    steps.some(({ sql }) => {
      const names = namesIn(sql);
      const isUnnamed = /\bconcurrently\s+on\b/i.test(sql) && names.has(table.name) && /_idx\d*$/.test(name);
      return names.has('concurrently') && (isUnnamed || names.has(name.replace(/_cc(new|old)\d*$/, '')));
    });
  const indexes = [...table.indexes.filter((index) => !isOwn(index)), ...old.indexes.filter(isOwn)];
  return JSON.stringify({ ...after, tables: [{ ...table, indexes }] });
}

/**
 * The schema as a migration left it, and as it would be without that migration. What others changed while it stood
 * half applied is in both.
 */
export function schemasAround(
  stored: readonly StoredSnapshot[],
  id: string,
  steps: readonly MigrationStepRow[],
): { before: SchemaParts; after: SchemaParts; commits: number } | undefined {
  const end = stored.findLastIndex(({ migrationId, phase }) => migrationId === id && phase === 'after');
  const start = stored
    .slice(0, end + 1)
    .findLastIndex(({ migrationId, phase }) => migrationId === id && phase === 'before');
  if (start < 0) return undefined;
  const before = partsAfter(stored.slice(0, start + 1));
  const after = new Map(before);
  for (const { migrationId, phase, changes } of stored.slice(start + 1, end + 1)) {
    if (migrationId !== id || phase !== 'after') {
      const others = [...changes].filter(([key]) => isSchemaPart(key));
      const to: PartChanges = new Map(
        others.map(([key, text]) => [key, withoutOwnIndexes(after.get(key), text, steps)]),
      );
      const merged = mergeParts(before, after, to, { skipsMissing: true });
      if (merged.conflicts.length > 0) {
        throw refusal(
          `${listed(merged.conflicts.map(objectOfPart))} was changed both by ${id} and by hand before it was resumed`,
          WRITE_A_MIGRATION,
        );
      }
      applyPartChanges(before, merged.changes);
    }
    applyPartChanges(after, changes);
  }
  return { before, after, commits: end - start };
}

/**
 * Earlier releases recorded nothing between a migration's start and its end. If it was resumed, its snapshots also hold
 * what was done by hand meanwhile, which shows as a change to an object that none of its statements names.
 */
export function refuseUnrecordedResume(
  stored: readonly StoredSnapshot[],
  id: string,
  { before, after }: { before: SchemaParts; after: SchemaParts },
  attempts: readonly MigrationStepRow[],
): void {
  const own = stored.filter(({ migrationId }) => migrationId === id);
  const [first, ...rest] = own.slice(own.findLastIndex(({ phase }) => phase === 'before'));
  const wasResumed = attempts.some(
    ({ outcome, startedAt }) => outcome !== 'ok' && first && startedAt > first.recordedAt,
  );
  if (rest.length !== 1 || !wasResumed) return;
  const named = namesIn(attempts.map(({ sql }) => sql).join('\n'));
  const strangers = [...changedParts(before, after).keys()].filter(
    (key) =>
      isSchemaPart(key) &&
      !named.has([...namesIn(objectOfPart(key))].at(-1) ?? '') &&
      !(after.get(key) ?? before.get(key))?.includes('"ownedBy"'),
  );
  if (strangers.length === 0) return;
  throw refusal(
    `${id} was resumed, and its record does not show whether it or a hand fix changed ${listed(strangers.slice(0, 5).map(objectOfPart))}`,
    WRITE_A_MIGRATION,
  );
}
