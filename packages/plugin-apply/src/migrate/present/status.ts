import {
  type Block,
  type Cell,
  type MigrationAnalysisData,
  type MigrationStatus,
  plural,
  type Tone,
} from '@sbtools/sdk';
import { changeBlock, problemBlocks, say, shortTime, warningBlocks } from './common.js';
import { keptBlocks } from './kept-data.js';

type Row = MigrationStatus['migrations'][number];

const TONES: Record<Row['state'], Tone> = {
  applied: 'good',
  pending: 'warn',
  partial: 'bad',
  failed: 'bad',
  modified: 'bad',
  missing: 'bad',
  unknown: 'muted',
};

const APPLIED_SHOWN = 10;

function table(migrations: readonly Row[]): Block[] {
  const hidden = new Set(migrations.filter(({ state }) => state === 'applied').slice(0, -APPLIED_SHOWN));
  const rows = migrations
    .filter((row) => !hidden.has(row))
    .map(({ id, state, outOfOrder, appliedAt, appliedBy, runner }): Cell[] => [
      id,
      { text: outOfOrder ? `${state}, out of order` : state, tone: TONES[state] },
      appliedBy === 'supabase' ? 'by the Supabase CLI' : runner ? `by ${runner}` : shortTime(appliedAt),
    ]);
  return [
    ...(hidden.size > 0
      ? [say(`${plural(hidden.size, 'earlier applied migration')} not shown; see sbt migrate history.`, 'muted')]
      : []),
    ...(rows.length > 0 ? [{ kind: 'table' as const, columns: ['Migration', 'State', 'Applied'], rows }] : []),
  ];
}

export function presentStatus({ migrations, summary, problems, kept }: Omit<MigrationStatus, 'target'>): Block[] {
  const { applied, pending, modified, missing } = summary;
  const counts = [
    `${applied} applied`,
    `${pending} pending`,
    modified > 0 && `${modified} modified`,
    missing > 0 && `${missing} missing`,
  ];
  return [
    ...table(migrations),
    ...migrations.flatMap(({ error }) => (error ? [say(error, 'bad')] : [])),
    ...keptBlocks(kept),
    ...problemBlocks(problems),
    say(`${counts.filter(Boolean).join(', ')}.`),
  ];
}

export function presentAudit(analysis: MigrationAnalysisData): Block[] {
  const { mode, migrations, problems, drift, limitation, summary } = analysis;
  const history =
    mode === 'database'
      ? presentStatus(analysis)
      : [say(`${plural(migrations.length, 'migration')} on disk.`), ...problemBlocks(problems)];
  const basis = drift?.basis === 'replay' ? 'the applied migrations make' : `${drift?.since} left`;
  const drifted = drift?.changes.length
    ? [
        say(
          `The schema is not what ${basis}. This has been done to ${plural(summary.drift, 'object')} besides:`,
          'bad',
        ),
        changeBlock(drift.changes),
      ]
    : [say(`No drift: the schema is what ${basis}.`, 'good')];
  return [...history, ...(drift ? drifted : []), ...warningBlocks([limitation])];
}
