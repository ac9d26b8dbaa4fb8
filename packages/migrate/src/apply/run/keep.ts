import { qualifiedName } from '@sbtools/schema';
import type { Kept } from '../../ledger/steps.js';
import { type DataLoss, getArtifact, keepData, purgeArtifact, type RecoveryArtifact } from '../../recovery/index.js';
import type { PlannedStep } from '../migration.js';
import type { FileRun } from './file-run.js';
import { asRunner } from './session.js';

function lossIn({ kind, schema, table, column }: RecoveryArtifact): DataLoss {
  if (column === undefined) return { kind: kind === 'archive_table' ? 'truncate' : 'dropTable', schema, table };
  return { kind: kind === 'backup_column' ? 'narrowColumn' : 'dropColumn', schema, table, column };
}

/** Copies what the step is about to destroy, in the open transaction. */
export async function keepBefore({ run, migration }: FileRun, step: PlannedStep): Promise<Kept[]> {
  if (step.losses.length === 0) return [];
  return asRunner(run.adapter, run.session, async () => {
    const kept: Kept[] = [];
    for (const name of await keepData(run.adapter, step.losses, { migrationId: migration.id, stepIndex: step.index })) {
      kept.push({ name, loss: lossIn(await getArtifact(run.adapter, name)) });
    }
    return kept;
  });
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
  const doubtful =
    step.kind === 'do' || step.kind === 'select' ? kept.filter(({ loss }) => loss.kind !== 'truncate') : [];
  const identities = new Map<Kept, string | undefined>();
  for (const each of doubtful) identities.set(each, await identityOf(file, each.loss));
  await work();
  const needless = new Set<Kept>();
  for (const [each, identity] of identities) {
    if (identity !== (await identityOf(file, each.loss))) continue;
    await asRunner(adapter, session, () => purgeArtifact(adapter, each.name));
    needless.add(each);
  }
  return kept.filter((each) => !needless.has(each));
}
