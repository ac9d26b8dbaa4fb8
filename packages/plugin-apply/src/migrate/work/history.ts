import { findNamed, isTransactionControl, readLedgerState } from '@sbtools/migrate/apply';
import {
  joinSchema,
  listCorrections,
  listMigrationSteps,
  partsAround,
  readStoredSnapshots,
} from '@sbtools/migrate/ledger';
import type { Adapter } from '@sbtools/postgres';
import type { ToolContext } from '@sbtools/sdk';
import type { HistoryInput } from '../inputs.js';
import type { HistoryOutput } from '../outputs.js';
import { NO_DATABASE_YET, readLedgerDatabase } from './database.js';
import { changesBetween } from './project-history.js';

type Row = HistoryOutput['migrations'][number];

const named = ({ id }: Row): { id: string; version?: string } => ({
  id,
  version: /^V?(\d[\d.-]*)_/.exec(id)?.[1] ?? id,
});

async function overview(adapter: Adapter): Promise<HistoryOutput> {
  const { applied, progress, failedSteps } = await readLedgerState(adapter);
  const corrections = await listCorrections(adapter);
  const rows = new Map<string, Row>();
  for (const { id, name, source, appliedAt, appliedBy: role, elapsedMs, riskLevel, ticket } of applied) {
    rows.set(id, {
      id,
      name,
      status: 'applied',
      source,
      appliedAt: appliedAt?.toISOString(),
      role,
      elapsedMs,
      riskLevel,
      ticket,
    });
  }
  function addUnapplied(status: Row['status'], records: readonly { migrationId: string }[]): void {
    for (const { migrationId: id } of records) if (!rows.has(id)) rows.set(id, { id, name: id, status, source: 'sbt' });
  }
  addUnapplied(
    'partial',
    progress.filter(({ stepsDone, inFlight }) => stepsDone > 0 || inFlight?.cursor),
  );
  addUnapplied('failed', failedSteps);
  addUnapplied('rolled_back', corrections.filter(({ action }) => action === 'rolled back').reverse());
  return {
    target: adapter.label,
    migrations: [...rows.values()].reverse(),
    corrections: corrections.map((each) => ({ ...each, madeAt: each.madeAt.toISOString() })).reverse(),
  };
}

async function detail(adapter: Adapter, all: HistoryOutput, name: string, ctx: ToolContext): Promise<HistoryOutput> {
  const row = findNamed(all.migrations, name, named);
  const steps = await listMigrationSteps(adapter, row.id, { allAttempts: row.status === 'rolled_back' });
  const around = row.source === 'sbt' && partsAround(await readStoredSnapshots(adapter), row.id);
  const options = { lowLock: false, profile: ctx.settings().profile };
  return {
    ...all,
    migrations: [row],
    corrections: all.corrections.filter(({ migrationId }) => migrationId === row.id),
    steps: steps
      .filter((step) => step.outcome === 'failed' || step.notices || !isTransactionControl(step))
      .map(({ undo, startedAt, ...step }) => ({
        ...step,
        startedAt: startedAt.toISOString(),
        artifacts: undo?.artifacts?.map((artifact) => artifact.name) ?? [],
      })),
    changes: around ? changesBetween(joinSchema(around.before), joinSchema(around.after), options) : undefined,
  };
}

export function history({ id, limit }: HistoryInput, ctx: ToolContext): Promise<HistoryOutput> {
  async function read(adapter: Adapter): Promise<HistoryOutput> {
    const all = await overview(adapter);
    if (id !== undefined) return detail(adapter, all, id, ctx);
    return { ...all, migrations: all.migrations.slice(0, limit), corrections: all.corrections.slice(0, limit) };
  }
  return readLedgerDatabase(ctx, read, () => ({ target: NO_DATABASE_YET, migrations: [], corrections: [] }));
}
