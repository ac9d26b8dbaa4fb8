import {
  compareHistory,
  type HistoryEntry,
  type LedgerState,
  readLedgerState,
  recordedSchema,
} from '@sbtools/migrate/apply';
import { historyView, readStoredSnapshots } from '@sbtools/migrate/ledger';
import { type Adapter, introspect } from '@sbtools/postgres';
import { projectHistoryTable, withoutHistoryTables } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import { type MigrationAnalysisData, type RunContext, SbtError } from '@sbtools/sdk';
import type { AuditInput } from '../inputs.js';
import { readLedgerDatabase } from './database.js';
import { changesBetween, projectHistory } from './project-history.js';
import { replayApplied } from './replay-applied.js';
import { checkedStatusOf, EMPTY_LEDGER, readEntries, statusOf } from './status.js';

type Drift = Pick<MigrationAnalysisData, 'drift' | 'limitation'>;

/** A snapshot is quick and exact, but takes in whatever was changed by hand before it. A replay does not. */
async function findDrift(
  adapter: Adapter,
  ledger: LedgerState,
  entries: HistoryEntry[],
  input: AuditInput,
  ctx: RunContext,
): Promise<Drift> {
  const since = ledger.applied.at(-1)?.id;
  if (since === undefined)
    return { limitation: 'Nothing is applied, so there is no schema to hold the database against.' };
  const { profile } = ctx.settings();
  const live = await introspect(adapter, { profile });
  const recorded = recordedSchema(await readStoredSnapshots(adapter), ledger);
  const view = await historyView(adapter);
  const options = { like: live, shadowUrl: input.shadowUrl, setUpSql: view.setUpSql };
  const replayed = recorded?.isUnbroken ? undefined : await replayApplied(entries, options, ctx);
  const expected = replayed?.graph ?? recorded?.graph;
  if (!expected)
    return { limitation: `Drift was not looked for: ${replayed?.obstacle}, and no snapshot shows the present schema.` };
  const own = (graph: SchemaGraph): SchemaGraph => withoutHistoryTables(view.own(graph), projectHistoryTable(ctx));
  const changes = changesBetween(own(expected), own(live), { lowLock: false, profile });
  const limitation = replayed?.obstacle && `Only drift since the newest snapshot is shown: ${replayed.obstacle}.`;
  return { drift: { since, basis: replayed?.graph ? 'replay' : 'snapshot', changes }, limitation };
}

function diskOnly(why: string, ctx: RunContext): MigrationAnalysisData {
  const { migrations, problems } = statusOf('', compareHistory(projectHistory(ctx).files, EMPTY_LEDGER), ctx);
  return {
    mode: 'disk-only',
    limitation: `Only the files on disk were looked at: ${why}.`,
    migrations: migrations.map((migration) => ({ ...migration, state: 'unknown' })),
    summary: { applied: 0, pending: 0, modified: 0, missing: 0, drift: 0 },
    problems,
  };
}

export async function audit(input: AuditInput, ctx: RunContext): Promise<MigrationAnalysisData> {
  const publish = (data: MigrationAnalysisData): MigrationAnalysisData =>
    ctx.publish('migration.analysis', data, { sourceHash: ctx.sources().hash });
  projectHistory(ctx);
  let isConnected = false;
  async function inspect(adapter: Adapter): Promise<MigrationAnalysisData> {
    isConnected = true;
    const ledger = await readLedgerState(adapter);
    const entries = await readEntries(adapter, ledger, ctx);
    const status = await checkedStatusOf(adapter, entries, ctx);
    const found = await findDrift(adapter, ledger, entries, input, ctx);
    const drift = new Set(found.drift?.changes.map(({ objectId }) => objectId)).size;
    return { mode: 'database', ...status, summary: { ...status.summary, drift }, ...found };
  }
  try {
    return publish(await readLedgerDatabase(ctx, inspect, () => diskOnly('there is no database', ctx)));
  } catch (error) {
    if (isConnected || !(error instanceof SbtError)) throw error;
    // The last analysis must not go on passing for the present one.
    const { limitation } = publish(diskOnly('the database could not be reached', ctx));
    throw new SbtError(error.code, error.message, { hint: `${error.hint} ${limitation}`, cause: error });
  }
}
