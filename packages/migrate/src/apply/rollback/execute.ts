import { type Adapter, introspect } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { changedParts, type PartChanges, splitSchema } from '../../ledger/schema-parts.js';
import { validateLater } from '../../recovery/online/foreign-keys.js';
import { withoutTemporaryObjects } from '../../recovery/online/staged.js';
import type { Workspace } from '../../recovery/online/workspace.js';
import { type EarlyObjects, withObjects } from './early-refill.js';
import type { Forecast } from './foresee.js';
import { LiveSchema } from './live-schema.js';
import type { RollbackPlan, UndoPlan } from './plan.js';
import { refusal } from './refusal.js';
import { isSchemaPart, objectOfPart } from './snapshots.js';
import { copyAdditions, type Prepared, prepareOnline } from './stage.js';
import { Undo, type UndoneMigration } from './undo-migration.js';

/** One migration on its way through a rollback. */
export interface Pending {
  plan: UndoPlan;
  forecast: Forecast;
}

interface Execution {
  rollback: RollbackPlan;
  pending: Pending[];
  /** The whole schema at the start. */
  graph: SchemaGraph;
  searchPath: string;
  /** Records the rollback, given how it changed the schema. */
  ledgerSql(changes: PartChanges): string;
}

/** Work on a large table takes long enough for someone to change the schema, which the plan would then undo. */
async function refuseIfChanged(adapter: Adapter, { keys, profile }: RollbackPlan, start: SchemaGraph): Promise<void> {
  const now = withoutTemporaryObjects(await introspect(adapter, { profile }));
  const changed = [...changedParts(splitSchema(start), splitSchema(now), keys).keys()].filter(isSchemaPart);
  if (changed.length === 0) return;
  throw refusal(
    `${listed(changed.slice(0, 5).map(objectOfPart))} changed while the rollback was being prepared`,
    'Nothing was changed. Run the command again.',
  );
}

/** Prepares large tables online, and then undoes every migration in one transaction. */
export async function execute(
  workspace: Workspace,
  { rollback, pending, graph, searchPath, ledgerSql }: Execution,
  overwrite: boolean,
): Promise<UndoneMigration[]> {
  const { adapter } = workspace;
  const steps: (Pending & { prepared: Prepared })[] = [];
  for (const each of pending)
    steps.push({ ...each, prepared: await prepareOnline(workspace, each.plan, graph, each.forecast) });
  for (const { plan, prepared } of steps) prepared.copies = await copyAdditions(workspace, plan);
  if (workspace.isOpen) await refuseIfChanged(adapter, rollback, graph);
  const marked = (schema: SchemaGraph, count: number, notValid = true): SchemaGraph =>
    steps.slice(0, count).reduce((result, { prepared }) => prepared.deferred.mark(result, notValid), schema);

  const start = splitSchema(rollback.undos[0]?.start ?? {});

  async function undoAll(schema: LiveSchema): Promise<UndoneMigration[]> {
    const context = { workspace, schema, profile: rollback.profile, searchPath, overwrite };
    const results: UndoneMigration[] = [];
    const undos: { undo: Undo; plan: UndoPlan; riskLevel: number; early: EarlyObjects }[] = [];
    for (const { plan, prepared, forecast } of steps) {
      const mayReuseKeys = forecast.conflicts.length > 0 || forecast.unchecked.length > 0;
      const undo = new Undo(context, plan, prepared, overwrite && mayReuseKeys);
      undos.push({ undo, plan, riskLevel: forecast.riskLevel, early: await undo.refillBeforeLocking() });
    }
    for (const [index, { undo, plan, riskLevel }] of undos.entries()) {
      const goal = undos.slice(index + 1).reduce((result, { early }) => withObjects(result, early), plan.goal);
      results.push({ ...(await undo.run(marked(goal, index + 1))), riskLevel });
    }
    const closing = steps.flatMap(({ prepared }) => [
      ...prepared.copies.map(({ dropTriggerSql }) => dropTriggerSql),
      prepared.deferred.reminderSql,
    ]);
    await adapter.exec(
      [...closing, ledgerSql(changedParts(start, splitSchema(marked(schema.graph, steps.length, false))))].join(';\n'),
    );
    return results;
  }
  // Short lock timeouts would repeat the filling of a large table, which comes before the locks.
  const fillsLargeTable = steps.some(({ plan }) =>
    [...plan.artifacts.values()].some((artifact) => artifact.column === undefined && workspace.isLarge(artifact)),
  );
  const results = await workspace.withLockRetries(
    async (lockTimeoutMs) => {
      const schema = new LiveSchema(adapter, rollback, graph);
      try {
        await schema.begin(steps.flatMap(({ prepared }) => prepared.tables));
        return await workspace.transaction(() => undoAll(schema), { lockTimeoutMs, keepsTimeZone: true });
      } finally {
        await schema.close();
      }
    },
    { startsShort: !fillsLargeTable },
  );
  for (const [index, { prepared }] of steps.entries()) {
    const failures = await validateLater(workspace, prepared.deferred);
    Object.assign(results[index] ?? {}, {
      warnings: failures.map((failure) => `A foreign key is back, but NOT VALID. ${failure}`),
    });
  }
  // Supabase does this with an event trigger. A PostgREST set up by hand has to be told.
  await adapter.exec("notify pgrst, 'reload schema'").catch(() => {});
  return results;
}
