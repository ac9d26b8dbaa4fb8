import { type Column, type Dependency, quoteIdent, supports, type Table } from '@sbtools/schema';
import { type DiffAction, sqlAction } from '../action.js';
import { typeIdOf } from '../indexed-graph.js';
import { defaultKey, identityKey, notNullKey } from '../keys.js';
import type { Plan } from '../object-kind.js';
import { foreignOptions, optionChanges, words } from '../sql-text.js';
import { alterOnly } from './hierarchy.js';
import { identitySql } from './identities.js';
import { inlineNotNull } from './not-null-constraint.js';

/** A column as CREATE TABLE and ADD COLUMN declare it. A typed table's columns have their type already. */
export function columnSql(table: Table, column: Column, plan: Plan, withType = true): string {
  const { name, type, collation, generated } = column;
  return words(
    quoteIdent(name),
    withType &&
      words(type, table.kind === 'foreign' && foreignOptions(column.options), collation && `COLLATE ${collation}`),
    generated !== undefined && `GENERATED ALWAYS AS (${generated}) ${column.virtual ? 'VIRTUAL' : 'STORED'}`,
    plan.isInline(identityKey(table.id, name)) && identitySql(table, column),
    plan.isInline(defaultKey(table.id, name)) && `DEFAULT ${column.default}`,
    plan.isInline(notNullKey(table.id, name)) && inlineNotNull(table, column, plan),
  );
}

/** What the column itself depends on. The catalog lists its default's dependencies with it. */
export function ownDependencies({ type, default: fallback, dependsOn = [] }: Column): Dependency[] {
  if (fallback === undefined) return dependsOn;
  const typeId = typeIdOf(type);
  return dependsOn.filter(
    ({ kind, id }) => id === typeId || id.startsWith('collation:') || (kind === 'extension' && typeId !== undefined),
  );
}

/** PostgreSQL 15 cannot say SET STORAGE DEFAULT. These types are the common ones that are not `extended`. */
function defaultStorage(type: string, plan: Plan): string {
  if (supports(plan.from.graph.postgresVersion, 'setStorageDefault')) return 'DEFAULT';
  return /^(numeric|inet|cidr)(\(.*\))?$/.test(type) ? 'MAIN' : 'EXTENDED';
}

/** Storage, compression, statistics and options, none of which a column's definition holds. */
export function columnSettings(table: Table, before: Partial<Column>, after: Column, plan: Plan): DiffAction[] {
  const actions = [
    before.storage !== after.storage &&
      `SET STORAGE ${after.storage?.toUpperCase() ?? defaultStorage(after.type, plan)}`,
    before.compression !== after.compression && `SET COMPRESSION ${after.compression ?? 'DEFAULT'}`,
    before.statistics !== after.statistics && `SET STATISTICS ${after.statistics ?? -1}`,
    ...(table.kind === 'foreign'
      ? [before.name !== undefined && foreignOptions(after.options, before.options ?? {})]
      : optionChanges(before.options, after.options)),
  ];
  return actions.flatMap((action) =>
    action
      ? [sqlAction('alterColumn', `${alterOnly(table, plan)} ALTER COLUMN ${quoteIdent(after.name)} ${action}`)]
      : [],
  );
}
