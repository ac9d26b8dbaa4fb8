import { type HistoryEntry, type Problem, readLedgerState } from '@sbtools/migrate/apply';
import { DriftSurvey, problemOf, visitTargets } from '@sbtools/migrate/fleet';
import {
  type FleetGroup,
  type FleetTargetState,
  hashValue,
  type MigrationStatus,
  type ToolContext,
} from '@sbtools/sdk';
import type { FleetInput } from '../inputs.js';
import { projectHistory } from '../work/project-history.js';
import { readEntries, statusOf } from '../work/status.js';
import { chooseFleet } from './select.js';
import { mergeProblems } from './summaries.js';
import { targetCommand } from './target-command.js';

type Row = MigrationStatus['migrations'][number];

/** A file's state for the whole fleet is the worst that it has on any target. */
const WORST_LAST: Row['state'][] = ['unknown', 'applied', 'pending', 'missing', 'modified', 'failed', 'partial'];

const isBroken = ({ state }: HistoryEntry): boolean => state !== 'applied' && state !== 'pending';

export async function fleetStatus(input: FleetInput, ctx: ToolContext): Promise<MigrationStatus> {
  const { files } = projectHistory(ctx);
  const { targets, label, options } = await chooseFleet(input, ctx);
  const survey = new DriftSurvey(options.profile);
  const states = new Map<string, FleetTargetState>();
  const versions = new Set<string>();
  const rows = new Map<string, Row>(files.map(({ id, path }) => [id, { id, path, state: 'unknown' }]));
  const found = new Map<string, Problem[]>();
  await visitTargets(
    targets,
    options,
    async (target, session) => {
      const { name } = target;
      ctx.ui.progress(`Reading ${name} (${states.size + 1} of ${targets.length})`);
      const ledger = await readLedgerState(session.adapter);
      const entries = await readEntries(session.adapter, ledger, ctx);
      const { migrations, summary, problems } = statusOf(name, entries, ctx, targetCommand(target, ctx));
      const version = hashValue([
        entries.map(({ id, applied, progress }) => [id, Boolean(applied), progress?.stepsDone ?? 0]),
      ]);
      await survey.add(name, version, session, ledger);
      versions.add(version);
      for (const { id, path, state } of migrations) {
        if (WORST_LAST.indexOf(state) > WORST_LAST.indexOf(rows.get(id)?.state ?? 'unknown'))
          rows.set(id, { id, path, state });
      }
      const failures = entries.flatMap(({ failedStep }) =>
        failedStep?.error
          ? {
              code: 'MIGRATION_FAILED',
              message: failedStep.error,
              hint: 'Fix the statement or the data, and apply again.',
            }
          : [],
      );
      found.set(name, [...failures, ...problems]);
      states.set(name, {
        name,
        status: entries.some(isBroken) ? 'failed' : summary.pending > 0 ? 'pending' : 'current',
        version: entries.findLast(
          ({ state, file }) => file && !file.repeatable && (state === 'applied' || state === 'modified'),
        )?.id,
        pending: summary.pending,
        error: found.get(name)?.[0],
      });
    },
    ({ name }, error) => {
      found.set(name, [problemOf(error)]);
      states.set(name, { name, status: 'failed', error: problemOf(error) });
    },
  );
  for (const { names, drift } of [...versions].flatMap((version) => survey.groups(version))) {
    for (const name of names) Object.assign(states.get(name) ?? {}, { drift });
  }
  const all = targets.flatMap(({ name }) => states.get(name) ?? []);
  const groups = new Map<string, FleetGroup>();
  for (const { name, status, version, pending, drift = [] } of all) {
    const key = JSON.stringify([status, version, pending, drift]);
    const group = groups.get(key) ?? { status, version, pending, drift, targets: [] };
    group.targets.push(name);
    groups.set(key, group);
  }
  const migrations = [...rows.values()];
  const count = (...wanted: Row['state'][]): number => migrations.filter(({ state }) => wanted.includes(state)).length;
  return {
    target: label,
    migrations,
    summary: {
      applied: count('applied'),
      pending: count('pending', 'failed', 'partial'),
      modified: count('modified'),
      missing: count('missing'),
    },
    problems: mergeProblems(
      targets.flatMap(({ name }) => (found.get(name) ?? []).map((problem) => ({ name, problem }))),
    ),
    targets: all,
    groups: [...groups.values()].sort((left, right) => right.targets.length - left.targets.length),
  };
}
