import type { Adapter } from '@sbtools/postgres';
import { quoteIdent, quoteLiteral } from '@sbtools/schema';
import type { Backfill, PlannedStep } from '../migration.js';
import { hashSteps } from '../step-hash.js';
import type { FileRun } from './file-run.js';
import type { StepRun } from './journal.js';
import { nameSql } from './non-transactional.js';
import { runTransaction } from './run-transaction.js';

const KEYS = `
  select array_agg(a.attname::text order by key.position) as columns
  from pg_catalog.pg_index i, unnest(i.indkey::int2[]) with ordinality key (number, position)
  left join lateral (select * from pg_catalog.pg_attribute where attrelid = i.indrelid and attnum = key.number) a on true
  where i.indrelid = pg_catalog.to_regclass($1) and i.indisunique and i.indisvalid and i.indpred is null
    and key.position <= i.indnkeyatts
  group by i.indexrelid, i.indisprimary having bool_and(coalesce(a.attnotnull, false) and a.attgenerated = '')
  order by i.indisprimary desc, i.indexrelid`;

/** Columns that tell the rows apart and that the update leaves as they are. */
async function stableKey(adapter: Adapter, { update }: Backfill): Promise<string[] | undefined> {
  const keys = await adapter.query<{ columns: string[] }>(KEYS, [nameSql(update.table)]);
  return keys.find(({ columns }) => !columns.some((column) => update.columns?.includes(column)))?.columns;
}

/** Walks the table in key order. Each batch commits with its place, so no row is updated twice or left out. */
export async function runBackfill(file: FileRun, step: PlannedStep, backfill: Backfill): Promise<void> {
  const { adapter } = file.run;
  const { journal } = file;
  const { columns, now } = await file.transaction(async () => {
    await file.repeatLocalSettings(step);
    const [clock] = await adapter.query<{ now: string }>("select pg_catalog.to_json(pg_catalog.now()) #>> '{}' as now");
    const found = { columns: await stableKey(adapter, backfill), now: journal.inFlight?.startedAt ?? clock?.now };
    await adapter.exec('rollback');
    return found;
  });
  if (!columns) {
    file.note(`${backfill.update.table.name} has no key that the backfill leaves alone, so it runs as one statement`);
    return runTransaction(file, [step]);
  }
  const { table, alias = table.name, only } = backfill.update;
  const key = columns.map((column) => `${quoteIdent(alias)}.${quoteIdent(column)}`);
  const compared = (operator: string, values?: string[]): string =>
    values ? `(${key.join(', ')}) ${operator} (${values.map(quoteLiteral).join(', ')})` : 'true';
  const hash = hashSteps([step]);
  const start = performance.now();

  /** Gives whether more is left. */
  async function runBatch(stepRun: StepRun): Promise<boolean> {
    await file.repeatLocalSettings(step);
    const rest = compared('>', journal.inFlight?.cursor);
    const [last] = await adapter.query<{ cursor: string[] }>(`
      select array[${key.map((column) => `${column}::text`).join(', ')}] as cursor
      from ${only ? 'only ' : ''}${nameSql(table)} as ${quoteIdent(alias)}
      where ${rest} order by ${key.join(', ')} offset ${backfill.batchSize - 1} limit 1`);
    const batch = backfill.restrictedTo(`${rest} and ${compared('<=', last?.cursor)}`, now);
    await file.notices.during(() => adapter.exec(batch));
    const elapsedMs = Math.round(performance.now() - start);
    if (last) await journal.commit([], { hash, cursor: last.cursor, startedAt: now });
    else await journal.commit([{ ...stepRun, elapsedMs }]);
    return last !== undefined;
  }
  await file.timed(step, async (stepRun) => {
    while (await file.transaction(() => runBatch(stepRun)));
  });
}
