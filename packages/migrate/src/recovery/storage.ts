import { randomBytes } from 'node:crypto';
import type { Adapter } from '@sbtools/postgres';
import { mayActAs } from '../ledger/ownership.js';
import { keptName, type Storage } from './artifact.js';

export const newStorageName = (): string => `kept_${randomBytes(6).toString('hex')}`;

/** The publications that would take in any new table of `_sbt`. */
export async function publicationsOfLedger(adapter: Adapter): Promise<string[]> {
  const rows = await adapter.query<{ name: string }>(`
    select pubname as name from pg_catalog.pg_publication
    where puballtables or oid in (select pnpubid from pg_catalog.pg_publication_namespace where pnnspid = pg_catalog.to_regnamespace('_sbt'))
    order by 1`);
  return rows.map(({ name }) => name);
}

/** A subscriber stops at the first row of a table that it lacks, and would receive the dropped values otherwise. */
export const isPublished = async (adapter: Adapter): Promise<boolean> =>
  (await publicationsOfLedger(adapter)).length > 0;

export const textColumnsSql = (count: number): string =>
  Array.from({ length: count }, (_, index) => `${keptName(index)} pg_catalog.text collate pg_catalog."C"`).join(', ');

/** Queries that together give an artifact's rows. The first takes a condition on the row `copied`. */
export function keptRowParts({
  name,
  positions,
  hasChanges,
}: Storage): [untouched: (condition: string) => string, changed?: string] {
  const columns = positions.map((position, index) => `${keptName(position)} as ${keptName(index)}`).join(', ');
  const copied = `select ${columns} from _sbt.${name} copied where`;
  if (!hasChanges) return [(condition) => `${copied} ${condition}`];
  const arrayOf = (alias: string): string =>
    `array[${positions.map((position) => `${alias}.${keptName(position)}`).join(', ')}]`;
  const changes = (sign: number): string => `select ${columns} from _sbt.${name}_changes where sign = ${sign}`;
  // Arrays compare NULLs as equal. Only the copied rows that equal a removed one need to be counted against it.
  const wasRemoved = `exists (select from _sbt.${name}_changes change where sign = -1 and ${arrayOf('change')} = ${arrayOf('copied')})`;
  return [
    (condition) => `${copied} not ${wasRemoved} and ${condition}`,
    `${copied} ${wasRemoved} union all ${changes(1)} except all ${changes(-1)}`,
  ];
}

/** The rows of an artifact, as the columns c1, c2, … */
export function keptRowsSql(storage: Storage, { isOrdered = false } = {}): string {
  const [untouched, changed] = keptRowParts(storage);
  if (changed === undefined) return `${untouched('true')} ${isOrdered ? 'order by ctid' : ''}`;
  const order = isOrdered ? `order by ${storage.positions.map((_, index) => index + 1).join(', ')}` : '';
  return `select * from (${untouched('true')} union all (${changed})) kept ${order}`;
}

/**
 * Gives an object to the owner of `_sbt`, so that every member of that role can use it. Default privileges may have
 * granted it to anyone; only roles that can read the list of artifacts, such as a backup role, keep their grants.
 */
export const restrictSql = (relation: string): string => `
  do $$
  declare grantee text;
  begin
    for grantee in
      select distinct case acl.grantee when 0 then 'public' else acl.grantee::pg_catalog.regrole::text end
      from pg_catalog.pg_class c, pg_catalog.aclexplode(c.relacl) acl
      where c.oid = '${relation}'::pg_catalog.regclass and acl.grantee <> c.relowner
        and (acl.grantee = 0 or not pg_catalog.has_table_privilege(acl.grantee, '_sbt.artifacts', 'select'))
    loop
      execute 'revoke all on ${relation} from ' || grantee;
    end loop;
  end $$; ${giveToLedgerOwnerSql(`table ${relation}`)}`;

export const giveToLedgerOwnerSql = (object: string): string => `
  do $$
  declare owner pg_catalog.regrole := (select nspowner from pg_catalog.pg_namespace where nspname = '_sbt');
  begin
    if pg_catalog.pg_get_userbyid(owner) <> current_user and ${mayActAs('owner')} then
      execute 'alter ${object} owner to ' || owner;
    end if;
  end $$`;

/**
 * Turns the unlogged table `staged` into the materialized view `name`, which is crash-safe but never published. The
 * view reads through a function, so that it does not depend on the table, and so that a REFRESH gives it its own
 * rows again. `finalName` is what it will be renamed to.
 */
export const materializeSql = (staged: string, name: string, columnsSql: string, finalName = name): string => `
  create function _sbt.${name}() returns table (${columnsSql.replaceAll(/ collate [^,]+/g, '')}) language plpgsql as $$
  begin
    return query execute 'table ' || coalesce(pg_catalog.to_regclass('_sbt.${staged}'), '_sbt.${finalName}'::text::pg_catalog.regclass);
  end $$;
  create materialized view _sbt.${name} as select * from _sbt.${name}();
  drop table _sbt.${staged};
  ${giveToLedgerOwnerSql(`function _sbt.${name}()`)}; ${restrictSql(`_sbt.${name}`)}`;

/** Stores the rows of a query whose columns are c1, c2, … */
export function storeSql({ name, positions, isView }: Omit<Storage, 'hasChanges'>, rowsSql: string): string {
  if (!isView) return `create table _sbt.${name} as ${rowsSql}; ${restrictSql(`_sbt.${name}`)}`;
  return `create unlogged table _sbt.${name}_staged as ${rowsSql};
    ${materializeSql(`${name}_staged`, name, textColumnsSql(positions.length))}`;
}

export function dropStorageSql({ name, hasChanges, isView }: Storage): string {
  const drop = (relation: string): string =>
    isView
      ? `drop materialized view if exists _sbt.${relation}; drop function if exists _sbt.${relation}()`
      : `drop table if exists _sbt.${relation}`;
  return [name, ...(hasChanges ? [`${name}_changes`] : [])].map(drop).join('; ');
}
