import { dollarQuote, qualifiedName, quoteIdent, quoteLiteral, type Table } from '@sbtools/schema';
import { convert } from './conversion.js';
import type { ColumnChange, Stage } from './model.js';

const PAGES_IN_BATCH = 8;

/**
 * Fills the new columns a few pages at a time, which needs neither a key nor sbt. A row that is written meanwhile is
 * filled by the trigger, so none is missed by moving. Filled rows are skipped, so the file can be run again.
 */
export function fillStage(table: Table, changes: readonly ColumnChange[], canCommit: boolean): Stage {
  const name = `fill ${table.name}`;
  const pairs = changes.map(({ name, old, forward }) => [quoteIdent(name), convert(forward, quoteIdent(old.name))]);
  const update = `update ${qualifiedName(table)} set ${pairs.map(([column, value]) => `${column} = ${value}`).join(', ')}`;
  const unfilled = pairs.map(([column, value]) => `${column} is null and (${value})::text is not null`).join(' or ');
  if (!canCommit) return { name, statements: [`-- sbt:backfill\n${update} where ${unfilled}`], down: [] };
  const body = `
declare
  sbt_pages bigint := pg_relation_size(${quoteLiteral(qualifiedName(table))}) / current_setting('block_size')::int;
  sbt_page bigint := 0;
begin
  while sbt_page <= sbt_pages loop
    set local lock_timeout = '100ms';
    begin
      ${update}
      where ctid >= format('(%s,0)', sbt_page)::tid and ctid < format('(%s,0)', sbt_page + ${PAGES_IN_BATCH})::tid
        and (${unfilled});
      sbt_page := sbt_page + ${PAGES_IN_BATCH};
    exception when lock_not_available or deadlock_detected or serialization_failure then
      perform pg_sleep(0.1);
    end;
    commit;
  end loop;
end
`;
  const comment =
    '-- Commits after each batch, and gives way to rows that the application has locked. Safe to run again.';
  return { name, statements: [`${comment}\ndo ${dollarQuote(body)}`], standsAlone: true, down: [] };
}
