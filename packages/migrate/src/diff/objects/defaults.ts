import { type Column, qualifiedName, quoteIdent, type Table, type View, withoutModifiers } from '@sbtools/schema';
import { volatileCallIn } from '@sbtools/sql/effects';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { columnKey, defaultKey, notNullKey, tableKey } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { alterOnly, canUseLowLock, isMaterialized, isNewChild, propagatingParents } from './hierarchy.js';

interface Default {
  relation: Table | View;
  column: Column;
}

const isTable = (relation: Table | View): relation is Table => 'kind' in relation;

/** A default and an identity both fill a column, and it can have only one of them. */
export const valueSourceKey = (table: string, column: string): Key => `columnDefault:${table}.${column}`;

/** Whether a new column's default has to be worked out for each row, which rewrites the table. */
export const isComputedPerRow = (column: Column, { to }: Plan): boolean =>
  volatileCallIn(column.default ?? '', to.catalog()) !== undefined;

/** Such a column is added empty and filled in batches, if the table has a primary key and an UPDATE fires no trigger or rule. */
export function isBackfilled(table: Table, column: Column, plan: Plan): boolean {
  if (column.default === undefined || !plan.isNew(columnKey(table.id, column.name))) return false;
  if (!canUseLowLock(table, plan) || !isComputedPerRow(column, plan)) return false;
  const isAlone = !table.partitionOf && !table.inherits && !plan.to.children.has(table.id);
  const keyOf = (version?: Table): string | undefined =>
    version?.constraints.find(({ type }) => type === 'primary_key')?.definition;
  const keepsKey = keyOf(table) !== undefined && keyOf(table) === keyOf(plan.from.tables.get(table.id));
  return (
    isAlone &&
    keepsKey &&
    !table.rlsForced &&
    table.replicaIdentity !== 'nothing' &&
    !plan.to.hasUpdateHooks.has(table.id)
  );
}

const head = ({ relation, column }: Default, plan: Plan): string =>
  `${isTable(relation) ? alterOnly(relation, plan) : `ALTER VIEW ${qualifiedName(relation)}`} ALTER COLUMN ${quoteIdent(column.name)}`;

const setDefault = (item: Default, plan: Plan): DiffAction =>
  sqlAction('setDefault', `${head(item, plan)} SET DEFAULT ${item.column.default}`, { binds: true, unbinds: true });

/** Whether the column reaches this table from a parent, with the parent's default. */
function defaultFromParent({ relation, column }: Default, plan: Plan): { value: string | undefined } | undefined {
  if (!isTable(relation) || !plan.isNew(columnKey(relation.id, column.name))) return undefined;
  if (isNewChild(relation, plan) && !column.inherited) return undefined;
  const parent = propagatingParents(relation, plan).find((id) => plan.to.column(id, column.name));
  if (parent === undefined) return undefined;
  const isThere = isNewChild(relation, plan) || plan.isInline(defaultKey(parent, column.name));
  return { value: isThere ? plan.to.column(parent, column.name)?.default : undefined };
}

function create(item: Default, plan: Plan): DiffAction[] {
  const { relation, column } = item;
  if (defaultFromParent(item, plan)?.value === column.default) return [];
  const isNewColumn =
    isTable(relation) && !plan.isNew(tableKey(relation.id)) && plan.isNew(columnKey(relation.id, column.name));
  if (!isNewColumn || isMaterialized(relation, column, plan) || defaultFromParent(item, plan))
    return [setDefault(item, plan)];
  const name = quoteIdent(column.name);
  const fill = `UPDATE ${qualifiedName(relation)} SET ${name} = DEFAULT WHERE ${name} IS NULL`;
  const provides = [`filled:${notNullKey(relation.id, column.name)}`];
  return [
    setDefault(item, plan),
    isBackfilled(relation, column, plan)
      ? sqlAction('backfill', fill, { mode: 'alone', provides })
      : sqlAction('sql', fill, { provides, reasons: ['UPDATES_ROWS'] }),
  ];
}

export const defaults = defineKind<Default>({
  phase: 'column',
  separable: true,
  list: ({ graph }) =>
    [...graph.tables, ...graph.views].flatMap((relation) =>
      relation.columns.filter((column) => column.default !== undefined).map((column) => ({ relation, column })),
    ),
  info({ relation, column }, side) {
    const parent = isTable(relation) ? columnKey(relation.id, column.name) : side.relationKey(relation.id);
    return {
      key: defaultKey(relation.id, column.name),
      id: `${relation.id}.${column.name}`,
      table: relation.id,
      parent,
      dependsOn: [parent, ...side.keysOf(column.dependsOn)],
      names: [valueSourceKey(relation.id, column.name)],
    };
  },
  canInline: (item, plan) =>
    isTable(item.relation) &&
    !isMaterialized(item.relation, item.column, plan) &&
    !defaultFromParent(item, plan) &&
    !isBackfilled(item.relation, item.column, plan),
  react(event, _dependency, { column: before }, { column: after }) {
    if (event === 'converted') return replacedIf(withoutModifiers(before.type) !== withoutModifiers(after.type));
    return replacedIf(event === 'removed' || before.default === after.default);
  },
  create,
  alter: (before, after, plan) => (before.column.default === after.column.default ? [] : [setDefault(after, plan)]),
  drop: (item, plan) => [sqlAction('dropDefault', `${head(item, plan)} DROP DEFAULT`)],
});
