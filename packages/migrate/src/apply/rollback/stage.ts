import { copyOnline, type OnlineCopy } from '../../recovery/online/copy.js';
import { type DeferredForeignKeys, deferForeignKeys } from '../../recovery/online/foreign-keys.js';
import { type Staging, stageColumns } from '../../recovery/online/stage-columns.js';
import { stageConstraints } from '../../recovery/online/stage-constraints.js';
import { StagedObjects } from '../../recovery/online/staged.js';
import type { Workspace } from '../../recovery/online/workspace.js';
import { type Forecast, ownAdditions } from './foresee.js';
import { lineageOf, namesNow, refillsOf, survivingColumns } from './future-rows.js';
import { tableOf } from './later-writes.js';
import { idOf, type UndoPlan } from './plan.js';

/** The work on large tables that was done for one migration before the rollback's transaction. */
export interface Prepared {
  staged: StagedObjects;
  /** The artifacts whose values are in staged columns. */
  filled: Set<string>;
  copies: OnlineCopy[];
  deferred: DeferredForeignKeys;
  /** The oids of the tables that the transaction will lock. */
  tables: number[];
}

async function stageTable(staging: Staging, plan: UndoPlan, line: UndoPlan['tables'][number]): Promise<string[]> {
  const { table, goal } = staging;
  const refills = refillsOf(plan, goal);
  // A column of an emptied table has rows to come.
  if (refills.some(({ column }) => column === undefined)) return [];
  const wanted = refills.flatMap((refill) => {
    const artifact = plan.artifacts.get(refill.artifact);
    const isSole = refills.filter(({ column }) => column === refill.column).length === 1;
    if (artifact?.kind !== 'soft_drop_column' || refill.column === undefined || !isSole) return [];
    // A key that the migration added has no earlier name, and serves as well.
    const names: typeof refill.names = (kept) =>
      table.columns.find(({ number }) => table.oid === artifact.details.tableOid && number === kept.number)?.name ??
      namesNow(line, table, refill)(kept);
    const key = artifact.details.columns.filter(({ isKey }) => isKey).map((kept) => names(kept) ?? '');
    return plan.isAsLeft(line.name, key) ? [{ artifact, name: refill.column, names }] : [];
  });
  const filled = await stageColumns(staging, wanted);
  for (const derivation of plan.derivations) {
    if (derivation.kind !== 'column' || idOf(derivation.original) !== goal.id) continue;
    staging.columns.delete(derivation.carrier?.definition.name ?? '');
  }
  await stageConstraints(staging);
  if (staging.staged.firstFailure) throw staging.staged.firstFailure;
  return [...filled.keys()];
}

/** Does what it can of a rollback while writes go on. Nothing of it is in use until the transaction commits. */
export async function prepareOnline(
  workspace: Workspace,
  plan: UndoPlan,
  present: UndoPlan['start'],
  { unchecked }: Forecast,
): Promise<Prepared> {
  const { adapter } = workspace;
  const staged = new StagedObjects();
  const filled = new Set<string>();
  const tables: number[] = [];
  const types = new Map<string, string>();
  const refilled = new Set(plan.refills.map(({ table }) => idOf(table)));
  for (const goal of plan.goal.tables) {
    const line = lineageOf(plan, goal);
    const now = line && plan.start.tables.find(({ id }) => id === idOf(line.name));
    if (!line || !now || (!refilled.has(goal.id) && JSON.stringify(now) === JSON.stringify(goal))) continue;
    const table = await workspace.transaction(() => tableOf(adapter, line.name));
    if (table) tables.push(table.oid);
    if (!table || !workspace.isLarge(table)) continue;
    if (!plan.isAsLeft(line.name, [])) {
      if (refilled.has(goal.id))
        workspace.options.onNote?.(
          `Writes to ${goal.id} wait while it is restored. To avoid that, roll the later migrations back first`,
        );
      continue;
    }
    const columns = survivingColumns(plan, goal, line);
    const staging: Staging = { workspace, staged, table, goal, present, target: plan.goal, columns, types, refilled };
    for (const name of await stageTable(staging, plan, line)) filled.add(name);
  }
  const checked = [...plan.artifacts.values()].filter(
    ({ schema, table }) => !unchecked.includes(idOf({ schema, name: table })),
  );
  const deferred = await deferForeignKeys(workspace, plan.start, plan.goal, checked, staged);
  return { staged, filled, copies: [], deferred, tables };
}

/** Copies what a rollback removes. It comes after all filling, which the copy's trigger would slow down. */
export const copyAdditions = (workspace: Workspace, plan: UndoPlan): Promise<OnlineCopy[]> =>
  copyOnline(
    workspace,
    ownAdditions(plan).filter((each) =>
      plan.isAsLeft({ schema: each.schema, name: each.table }, 'column' in each ? [each.column] : undefined),
    ),
  );
