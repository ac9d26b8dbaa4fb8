import { type Block, type MigrationStatus, plural } from '@sbtools/sdk';
import { sizeOf } from '../../recover/declaration.js';
import type { PlanOutput } from '../outputs.js';
import { say } from './common.js';

const KEPT_SHOWN = 10;

export function copyBlocks(migrations: PlanOutput['migrations']): Block[] {
  const items = migrations.flatMap(({ path, steps }) =>
    steps.flatMap(({ line, copies = [] }) =>
      copies.map(
        ({ objectId, bytes, blocksWrites }) =>
          `${objectId}, about ${sizeOf(bytes)} (${path}:${line})${blocksWrites ? '; writes wait during this copy' : ''}`,
      ),
    ),
  );
  return items.length > 0
    ? [say('Copied to the schema _sbt first, and kept until you purge it:'), { kind: 'list', items }]
    : [];
}

function ageOf(time: string): string {
  const minutes = Math.max(0, Math.floor((Date.now() - Date.parse(time)) / 60_000));
  if (minutes < 120) return plural(minutes, 'minute');
  return minutes < 48 * 60 ? plural(Math.floor(minutes / 60), 'hour') : plural(Math.floor(minutes / (24 * 60)), 'day');
}

/** The oldest come first, since those are the ones to purge. */
export function keptBlocks(kept: MigrationStatus['kept'] = []): Block[] {
  if (kept.length === 0) return [];
  const rows = kept
    .toReversed()
    .slice(0, KEPT_SHOWN)
    .map(({ name, rowCount, bytes, keptAt }) => [name, rowCount.toLocaleString('en-US'), sizeOf(bytes), ageOf(keptAt)]);
  const more = kept.length > KEPT_SHOWN ? `sbt recover list shows ${kept.length - KEPT_SHOWN} more. ` : '';
  return [
    { kind: 'table', columns: ['Kept data', 'Rows', 'Size', 'Age'], rows },
    say(`${more}sbt recover prune --older-than 30d deletes what is no longer needed.`, 'muted'),
  ];
}
