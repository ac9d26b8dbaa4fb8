import { qualifiedName } from '@sbtools/schema';
import type { TableName } from '../../ledger/lineage.js';
import { partKey } from '../../ledger/schema-parts.js';
import type { Kept } from '../../ledger/steps.js';
import { type DataLoss, purgeArtifacts } from '../../recovery/index.js';
import { type KeepOptions, keepLosses } from '../../recovery/keep.js';
import { copyOnline, type OnlineCopy } from '../../recovery/online/copy.js';
import { Workspace } from '../../recovery/online/workspace.js';
import { withCopySettings } from '../../recovery/session-settings.js';
import type { PlannedStep } from '../migration.js';
import { transactionAction } from '../segments.js';
import { graphOfKeys, keysAround } from '../tracking/parts-around.js';
import { reachOfSteps } from '../tracking/reach.js';
import { StepError } from './failure.js';
import type { FileRun } from './file-run.js';
import { asRunner } from './session.js';

/** The copies that were made for the steps of the open transaction. */
const copiesOfStep = new WeakMap<PlannedStep, OnlineCopy[]>();

/** DELETE takes no lock that would let a trigger be dropped, and blocks writers to its rows anyway. */
export const isDelete = ({ changes, losses }: PlannedStep): boolean =>
  losses.every(({ kind }) => kind === 'truncate') &&
  changes.some((change) => change.kind === 'data' && change.verb === 'delete') &&
  !changes.some(({ kind }) => kind === 'truncate');

/** A loss under the names that it has before the earlier steps of its transaction. */
function lossAtStart(loss: DataLoss, earlier: readonly PlannedStep[]): DataLoss[] {
  let table: TableName = { schema: loss.schema, name: loss.table };
  let column = 'column' in loss ? loss.column : undefined;
  const isSame = (other: TableName): boolean => qualifiedName(other) === qualifiedName(table);
  for (const event of earlier.flatMap(({ events }) => events).toReversed()) {
    if (event.kind === 'renameTable' && isSame(event.to)) table = event.table;
    if (event.kind === 'renameColumn' && isSame(event.table) && event.to === column) column = event.column;
    if (event.kind === 'create' && isSame(event.table) && (event.column === undefined || event.column === column))
      return [];
  }
  return [{ ...loss, schema: table.schema, table: table.name, ...(column !== undefined && { column }) }];
}

/** Under these levels a transaction's snapshot is older than its locks, so a copy in it could miss rows. */
async function hasFixedSnapshot({ run }: FileRun, steps: readonly PlannedStep[]): Promise<boolean> {
  if (steps.some(({ sql }) => /\bisolation\s+level\s+(repeatable|serializable)/i.test(sql))) return true;
  const found = await run.adapter.query(
    "select where pg_catalog.current_setting('default_transaction_isolation') !~ '^read'",
  );
  return found.length > 0;
}

/**
 * Copies the large tables that these steps destroy while writes go on, and then runs `transaction`. That must call
 * `beforeCommit`.
 */
export async function withOnlineCopies(
  file: FileRun,
  steps: readonly PlannedStep[],
  transaction: (beforeCommit: () => Promise<void>) => Promise<void>,
): Promise<void> {
  const { adapter, session, online, lockTimeoutMs, lockRetries, watch, tracker } = file.run;
  const losing = steps.filter((step) => step.losses.length > 0 && !isDelete(step));
  // A shadow has no tracker, and no one else writes to it.
  if (losing.length === 0 || !tracker) return transaction(async () => {});
  const workspace = new Workspace(adapter, {
    ...online,
    ...((await hasFixedSnapshot(file, steps)) && { onlineAboveBytes: -1 }),
    ...{ lockTimeoutMs, lockRetries, onNote: file.note, roleSql: session.runnerRoleSql, blockers: () => watch.names() },
  });
  try {
    for (const step of losing) {
      const losses = step.losses.flatMap((loss) => lossAtStart(loss, steps.slice(0, steps.indexOf(step))));
      const copies = await watch
        .during(() => copyOnline(workspace, losses))
        .catch((error: unknown) => Promise.reject(new StepError(step, error)));
      copiesOfStep.set(step, copies);
    }
    const copies = losing.flatMap((step) => copiesOfStep.get(step) ?? []);
    if (copies.length > 0)
      await tracker.warmUp(
        copies.map(({ tableOid }) => tableOid),
        reachOfSteps(steps),
      );
    // A trigger is still there if its copy found no use, or if the file rolled the step back.
    const mayRollBack = steps.some((step) => transactionAction(step)?.startsWith('rollback'));
    await transaction(async () => {
      const drops = copies
        .filter(({ wasFinished }) => mayRollBack || !wasFinished)
        .map(({ dropTriggerSql }) => dropTriggerSql);
      if (drops.length > 0)
        await asRunner(adapter, session, () => withCopySettings(adapter, () => adapter.exec(drops.join('; '))));
    });
  } finally {
    for (const step of losing) copiesOfStep.delete(step);
    await workspace.close();
  }
}

/** Copies what the step is about to destroy, in the open transaction. */
export async function keepBefore({ run, migration, note }: FileRun, step: PlannedStep): Promise<Kept[]> {
  const { adapter, session, tracker } = run;
  if (step.losses.length === 0) return [];
  // A step that is run again was rolled back, and has its triggers again.
  for (const copy of copiesOfStep.get(step) ?? []) copy.wasFinished = false;
  const options: KeepOptions = {
    copies: copiesOfStep.get(step),
    isDelete: isDelete(step),
    schemaAround:
      tracker &&
      ((relation) => graphOfKeys(tracker.parts, keysAround([tracker.parts], [partKey('relation', relation)]))),
    onNote: note,
  };
  return asRunner(adapter, session, () =>
    keepLosses(adapter, step.losses, { migrationId: migration.id, stepIndex: step.index }, options),
  );
}

const IDENTITY = `
  select concat_ws(' ', c.oid, a.attnum, a.atttypid, a.atttypmod, case when $3 then c.relfilenode end) as identity
  from pg_catalog.pg_class c left join pg_catalog.pg_attribute a on a.attrelid = c.oid and a.attname = $2
  where c.oid = pg_catalog.to_regclass($1)`;

/** Text that changes whenever the data is dropped or converted. */
async function identityOf({ run }: FileRun, loss: DataLoss): Promise<string | undefined> {
  const table = qualifiedName({ schema: loss.schema, name: loss.table });
  const params = [table, 'column' in loss ? loss.column : null, loss.kind === 'narrowColumn'];
  return (await run.adapter.query<{ identity: string }>(IDENTITY, params))[0]?.identity;
}

/** Like `keepBefore`, but a copy is discarded when a DO block or a call turns out not to drop the original. */
export async function keepAround(file: FileRun, step: PlannedStep, work: () => Promise<void>): Promise<Kept[]> {
  const { adapter, session } = file.run;
  const kept = await keepBefore(file, step);
  const conditional =
    step.kind === 'do' || step.kind === 'select' ? kept.filter(({ loss }) => loss.kind !== 'truncate') : [];
  const identities = new Map<Kept, string | undefined>();
  for (const each of conditional) identities.set(each, await identityOf(file, each.loss));
  await work();
  const unused: string[] = [];
  for (const [{ name, loss }, identity] of identities)
    if (identity === (await identityOf(file, loss))) unused.push(name);
  if (unused.length > 0) await asRunner(adapter, session, () => purgeArtifacts(adapter, unused));
  return kept.filter(({ name }) => !unused.includes(name));
}

const OWN_TRANSACTIONS = `
  select array(select transactionid::text from pg_catalog.pg_locks
    where locktype = 'transactionid' and pid = pg_catalog.pg_backend_pid() and granted) as xids`;

/** By these a rollback tells the rows that a step copied or converted from those that were written since. */
export async function noteWrittenRows({ run, attempted }: FileRun, step: PlannedStep, rowCount: number): Promise<void> {
  const stepRun = attempted.findLast((each) => each.step === step);
  const copiesRows = step.changes.some((change) => change.kind === 'createTable' && change.query);
  const writes =
    copiesRows ||
    step.losses.some(({ kind }) => kind === 'narrowColumn') ||
    step.events.some(({ kind }) => kind === 'write');
  if (!stepRun || !writes || !run.tracker) return;
  // Only a guarded step runs in a subtransaction, whose id the ledger's row does not share.
  const [own] = step.guard ? await run.adapter.query<{ xids: string[] }>(OWN_TRANSACTIONS) : [];
  stepRun.written = { rowCount, xids: own?.xids };
}
