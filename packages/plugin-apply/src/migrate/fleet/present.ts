import {
  type ApplyLogData,
  type Block,
  type Cell,
  type FleetGroup,
  type FleetTargetState,
  type MigrationStatus,
  plural,
  type Tone,
} from '@sbtools/sdk';
import { problemBlocks, say } from '../present/common.js';
import { mergeProblems, someNames } from './summaries.js';

type Status = FleetTargetState['status'];

const TONES: Record<Status, Tone> = { applied: 'good', current: 'good', pending: 'warn', failed: 'bad' };
const GROUPS_SHOWN = 20;

const namesWith = (targets: readonly FleetTargetState[], status: Status): string[] =>
  targets.filter((target) => target.status === status).map(({ name }) => name);

export function targetsTable(targets: readonly FleetTargetState[], words: Partial<Record<Status, string>> = {}): Block {
  const rows = (['applied', 'current', 'pending', 'failed'] as const).flatMap((status): Cell[][] => {
    const names = namesWith(targets, status);
    return names.length > 0
      ? [[{ text: words[status] ?? status, tone: TONES[status] }, names.length, someNames(names)]]
      : [];
  });
  return { kind: 'table', columns: ['State', 'Count', 'Targets'], rows };
}

function groupBlocks(groups: readonly FleetGroup[]): Block[] {
  const rows = groups
    .slice(0, GROUPS_SHOWN)
    .map(({ status, version, pending, drift, targets }): Cell[] => [
      version ?? (pending === undefined ? 'unknown' : 'none'),
      { text: status === 'pending' ? `${pending} pending` : status, tone: TONES[status] },
      drift.length > 0 ? { text: someNames(drift), tone: 'bad' } : '',
      targets.length,
      someNames(targets),
    ]);
  const hidden = groups.length - rows.length;
  return [
    { kind: 'table', columns: ['Version', 'State', 'Drift', 'Count', 'Targets'], rows },
    ...(hidden > 0 ? [say(`${plural(hidden, 'smaller group')} not shown; --json lists all.`, 'muted')] : []),
  ];
}

function fleetSummary(targets: readonly FleetTargetState[]): Block {
  const counts = (['current', 'pending', 'failed'] as const).map(
    (status) => `${namesWith(targets, status).length} ${status}`,
  );
  const drifted = targets.filter(({ drift }) => drift?.length).length;
  return say(
    `${plural(targets.length, 'target')}: ${counts.join(', ')}${drifted > 0 ? `; ${drifted} with drift` : ''}.`,
  );
}

export const presentFleetStatus = ({ groups = [], targets = [], problems }: MigrationStatus): Block[] => [
  ...groupBlocks(groups),
  ...problemBlocks(problems),
  fleetSummary(targets),
];

export function rolloutBlocks({ targets = [], stopped, verifications, target }: ApplyLogData): Block[] {
  const problems = mergeProblems(targets.flatMap(({ name, error }) => (error ? { name, problem: error } : [])));
  const taken = targets.filter((each) => each.taken).map(({ name }) => name);
  const [applied, failed] = [namesWith(targets, 'applied').length, namesWith(targets, 'failed').length];
  const why =
    stopped === 'canary'
      ? 'A canary did not succeed, so the rest was not begun.'
      : stopped
        ? `Stopped after ${plural(failed, 'failure')}; see --max-failures.`
        : `${plural(failed, 'target')} failed.`;
  return [
    targetsTable(targets),
    ...(verifications ? [say(`Verified ${plural(verifications, 'distinct starting schema')} on a shadow.`)] : []),
    ...(taken.length > 0 ? [say(`Another runner is still working on ${someNames(taken)}.`, 'warn')] : []),
    ...problemBlocks(problems),
    failed > 0 || stopped
      ? say(`${why} Running the command again takes up what is left.`, 'bad')
      : say(
          applied > 0 ? `Migrated ${applied} of the ${target}.` : `Nothing was left to apply on the ${target}.`,
          'good',
        ),
  ];
}
