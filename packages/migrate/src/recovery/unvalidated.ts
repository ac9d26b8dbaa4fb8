import type { Adapter } from '@sbtools/postgres';
import { qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import type { LiveTable } from './live-table.js';

const UNVALIDATED = `
  select conname as name, pg_catalog.pg_get_constraintdef(oid) as definition,
    pg_catalog.obj_description(oid, 'pg_constraint') as comment
  from pg_catalog.pg_constraint where conrelid = $1 and contype in ('c', 'n') and not convalidated and coninhcount = 0`;

/**
 * Statements that drop and re-add a table's NOT VALID checks and NOT NULL constraints. Old rows may break those, and
 * PostgreSQL would refuse to write such a row back.
 */
export async function liftUnvalidated(adapter: Adapter, table: LiveTable): Promise<[string, string][]> {
  const target = qualifiedName(table);
  const rows = await adapter.query<{ name: string; definition: string; comment: string | null }>(UNVALIDATED, [
    table.oid,
  ]);
  return rows.map(({ name, definition, comment }) => [
    `alter table ${target} drop constraint ${quoteIdent(name)}`,
    `alter table ${target} add constraint ${quoteIdent(name)} ${definition}` +
      (comment === null ? '' : `; comment on constraint ${quoteIdent(name)} on ${target} is ${quoteLiteral(comment)}`),
  ]);
}
