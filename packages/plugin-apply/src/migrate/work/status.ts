import {
  checkOtherRunners,
  compareHistory,
  editedSinceCli,
  type HistoryEntry,
  historyProblems,
  isPending,
  type LedgerState,
  readLedgerState,
} from '@sbtools/migrate/apply';
import { listArtifacts } from '@sbtools/migrate/recovery';
import type { Adapter } from '@sbtools/postgres';
import { codeOf, type MigrationStatus, type ToolContext } from '@sbtools/sdk';
import { commandWriter } from '../command.js';
import { NO_DATABASE_YET, readLedgerDatabase } from './database.js';
import { projectHistory } from './project-history.js';

export const EMPTY_LEDGER: LedgerState = { applied: [], progress: [], failedSteps: [] };

export function statusOf(
  target: string,
  entries: readonly HistoryEntry[],
  ctx: ToolContext,
  command: (words: string) => string = commandWriter(ctx),
): MigrationStatus {
  const count = (state: HistoryEntry['state']): number => entries.filter((entry) => entry.state === state).length;
  return {
    target,
    migrations: entries.map(({ id, state, file, applied, failedStep, isOutOfOrder }) => ({
      id,
      path: file?.path,
      state,
      outOfOrder: isOutOfOrder || undefined,
      appliedAt: applied?.appliedAt?.toISOString(),
      appliedBy: applied?.source,
      runner: applied?.source === 'runner' ? applied.runnerRecord?.title : undefined,
      error: failedStep?.error,
    })),
    summary: {
      applied: count('applied'),
      pending: entries.filter(isPending).length,
      modified: count('modified'),
      missing: count('missing'),
    },
    problems: historyProblems(entries, { command }),
  };
}

export async function readEntries(adapter: Adapter, ledger: LedgerState, ctx: ToolContext): Promise<HistoryEntry[]> {
  const entries = compareHistory(projectHistory(ctx).files, ledger);
  for (const entry of await editedSinceCli(adapter, entries)) entry.state = 'modified';
  return entries;
}

async function keptData(adapter: Adapter): Promise<MigrationStatus['kept']> {
  // A damaged record is for sbt recover to report, and says nothing about the migrations.
  const artifacts = await listArtifacts(adapter).catch((error: unknown) =>
    codeOf(error) === 'UNREADABLE_ARTIFACT' ? [] : Promise.reject(error),
  );
  return artifacts.map(({ name, rowCount, bytes, createdAt }) => ({
    name,
    rowCount,
    bytes,
    keptAt: createdAt.toISOString(),
  }));
}

/** The status, with what the tables of other tools say against it. */
export async function checkedStatusOf(
  adapter: Adapter,
  entries: readonly HistoryEntry[],
  ctx: ToolContext,
): Promise<MigrationStatus> {
  const status = statusOf(adapter.label, entries, ctx);
  const { refusals, warnings } = await checkOtherRunners(adapter, entries, { command: commandWriter(ctx) });
  for (const warning of warnings) ctx.ui.warn(warning);
  return { ...status, problems: [...status.problems, ...refusals] };
}

export function status(ctx: ToolContext): Promise<MigrationStatus> {
  const { files } = projectHistory(ctx);
  return readLedgerDatabase(
    ctx,
    async (adapter) => ({
      ...(await checkedStatusOf(adapter, await readEntries(adapter, await readLedgerState(adapter), ctx), ctx)),
      kept: await keptData(adapter),
    }),
    () => statusOf(NO_DATABASE_YET, compareHistory(files, EMPTY_LEDGER), ctx),
  );
}
