import type { Adapter } from '@sbtools/postgres';
import { dollarQuote } from '@sbtools/schema';
import { codeOf } from '@sbtools/sdk';

/** Lock timeouts, cancellations and lost connections are no verdict on a statement. */
const isAboutStatement = (error: unknown): boolean => /^(0A|2[0-9BF]|3[89F]|4[24]|P0|55000)/.test(codeOf(error) ?? '');

/** Runs `work` in a savepoint, and gives nothing if PostgreSQL refuses its SQL or its data. */
export async function attempt<Result>(adapter: Adapter, work: () => Promise<Result>): Promise<Result | undefined> {
  await adapter.exec('savepoint sbt_attempt');
  try {
    const result = await work();
    await adapter.exec('release sbt_attempt');
    return result;
  } catch (error) {
    if (!isAboutStatement(error)) throw error;
    await adapter.exec('rollback to sbt_attempt; release sbt_attempt');
    return undefined;
  }
}

export const countOf = async (adapter: Adapter, fromSql: string): Promise<number> =>
  (await adapter.query<{ rows: number }>(`select count(*)::float8 as rows from ${fromSql}`))[0]?.rows ?? 0;

/** Runs `statement` for each row, which it sees as `live`, and `fallback` for a row on which that fails. */
const forEachRowSql = (rowsSql: string, statement: string, fallback: string, end = ''): string =>
  `do ${dollarQuote(`#variable_conflict use_column
    declare live record; _sbt_count bigint := 0;
    begin
      for live in select _sbt_rows.* from (${rowsSql}) _sbt_rows loop
        begin ${statement}; exception when others then ${fallback}; end;
      end loop;
      ${end}
    end`)}`;

/**
 * Counts the rows for which a condition on `live` is not true. A cast fails on the first value that does not fit, so
 * after an error the rows are tried one by one. It works in a read-only transaction.
 */
export async function countFailing(adapter: Adapter, rowsSql: string, condition: string): Promise<number> {
  const atOnce = await attempt(adapter, () => countOf(adapter, `(${rowsSql}) live where (${condition}) is not true`));
  if (atOnce !== undefined) return atOnce;
  const add = '_sbt_count := _sbt_count + 1';
  await adapter.exec(
    forEachRowSql(
      rowsSql,
      `if (${condition}) is not true then ${add}; end if`,
      add,
      "perform set_config('sbt.count', _sbt_count::text, true);",
    ),
  );
  return (await adapter.query<{ rows: number }>("select current_setting('sbt.count')::float8 as rows"))[0]?.rows ?? 0;
}

/** Inserts `selection`, a select list and condition on `live`, for each row. Where that fails, `fallback` is used. */
export async function insertTolerantly(
  adapter: Adapter,
  table: string,
  rowsSql: string,
  [values, condition]: [values: string, condition: string],
  fallback: string,
): Promise<void> {
  const insert = `insert into ${table} select`;
  if (await attempt(adapter, () => adapter.exec(`${insert} ${values} from (${rowsSql}) live where ${condition}`)))
    return;
  await adapter.exec(
    forEachRowSql(rowsSql, `${insert} ${values} where ${condition}`, fallback ? `${insert} ${fallback}` : 'null'),
  );
}
