import { type Column, quoteIdent, supports, type Table } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { columnKey, defaultKey, notNullKey } from '../keys.js';
import { convertible, defineKind, type Plan, replacedIf } from '../object-kind.js';
import { interimName } from '../sql-text.js';
import {
  alterTable,
  canUseLowLockInHierarchy,
  columnsOf,
  hasRows,
  isNewChild,
  keptParents,
  propagatingParents,
  type TableColumn,
} from './hierarchy.js';
import { alterNotNull, commentOnNotNull, notNullNameKey, setNotNullSql } from './not-null-constraint.js';

const sourcesOf = (parents: string[], { name }: Column, side: IndexedGraph): Key[] =>
  parents.filter((parent) => !side.column(parent, name)?.notNull?.noInherit).map((parent) => notNullKey(parent, name));

/** Whether the column reaches the table from a parent, without a definition of its own. */
function isFromParent(table: Table, column: Column, plan: Plan): boolean {
  if (isNewChild(table, plan)) return column.inherited === true;
  return keptParents(table, plan).some((parent) => plan.to.column(parent, column.name));
}

function create({ table, column }: TableColumn, plan: Plan): DiffAction[] {
  const sources = sourcesOf(propagatingParents(table, plan), column, plan.to).filter((key) =>
    isNewChild(table, plan) ? plan.isNew(key) || plan.changeOf(key) === 'kept' : plan.isNew(key),
  );
  if (sources.length > 0) return [{ needs: sources }];
  const [head, name] = [alterTable(table), quoteIdent(column.name)];
  const needs = [`filled:${notNullKey(table.id, column.name)}`];
  const setNotNull = sqlAction('setNotNull', setNotNullSql(table, column, plan), { main: true });
  if (!hasRows(table, plan) || column.notNull?.notValid) return [{ ...setNotNull, needs }];
  // An identity takes the place of a default at once, and a view may depend on the primary key.
  const isNeededAtOnce =
    column.identity !== undefined ||
    table.constraints.some(
      (key) => key.columns.includes(column.name) && plan.to.reliedOn.has(`constraint:${table.id}.${key.name}`),
    );
  if (isNeededAtOnce || !canUseLowLockInHierarchy(table, plan))
    return [{ ...setNotNull, needs, reasons: ['SCANS_TABLE', 'MAY_FAIL_ON_ROWS'] }];
  // With a valid check in place, SET NOT NULL does not look at the rows.
  const check = quoteIdent(interimName(`${table.name}_${column.name}`, 'is_set'));
  return [
    sqlAction(
      'addConstraint',
      `${head} ADD CONSTRAINT ${check} CHECK (${name} IS NOT NULL)${column.notNull?.noInherit ? ' NO INHERIT' : ''} NOT VALID`,
      { needs },
    ),
    sqlAction('validateConstraint', `${head} VALIDATE CONSTRAINT ${check}`, {
      mode: 'validate',
      reasons: ['VALIDATES_CONSTRAINT', 'MAY_FAIL_ON_ROWS'],
    }),
    setNotNull,
    sqlAction('alterTable', `${head} DROP CONSTRAINT ${check}`),
  ];
}

/** DROP NOT NULL recurses, so a child that stays NOT NULL has to say so again. */
function restate({ table, column }: TableColumn, plan: Plan): DiffAction[] {
  const awaits = sourcesOf(keptParents(table, plan), column, plan.from).filter(
    (key) => plan.changeOf(key) === 'dropped',
  );
  if (awaits.length === 0) return [];
  return [
    sqlAction('setNotNull', `${alterTable(table)} ALTER COLUMN ${quoteIdent(column.name)} SET NOT NULL`, {
      awaits,
      reasons: ['SCANS_TABLE'],
    }),
  ];
}

function drop({ table, column }: TableColumn, plan: Plan): DiffAction[] {
  const parents = keptParents(table, plan).filter((parent) => plan.to.column(parent, column.name));
  const releases = sourcesOf(parents, column, plan.from).filter(plan.isGone);
  const dropNotNull = sqlAction(
    'dropNotNull',
    `${alterTable(table)} ALTER COLUMN ${quoteIdent(column.name)} DROP NOT NULL`,
  );
  if (releases.length === 0) return [dropNotNull];
  // From PostgreSQL 18 a child that also declared the constraint keeps it when its parent drops it.
  const mayRemain =
    supports(plan.from.graph.postgresVersion, 'notNullConstraints') && !plan.isNew(notNullKey(table.id, column.name));
  return [{ releases, unbinds: true }, ...(mayRemain ? [{ ...dropNotNull, awaits: releases }] : [])];
}

export const notNulls = defineKind<TableColumn>({
  phase: 'column',
  list: (side) => columnsOf(side).filter(({ column }) => !column.nullable),
  info: ({ table, column }) => ({
    key: notNullKey(table.id, column.name),
    id: `${table.id}.${column.name}`,
    table: table.id,
    parent: columnKey(table.id, column.name),
    dependsOn: [columnKey(table.id, column.name)],
    names: column.notNull?.name === undefined ? [] : [notNullNameKey(table, column.notNull.name)],
  }),
  canInline: ({ table, column }, plan) =>
    !isFromParent(table, column, plan) &&
    !column.notNull?.notValid &&
    (column.default === undefined ||
      !hasRows(table, plan) ||
      plan.isNew(`table:${table.id}`) ||
      plan.isInline(defaultKey(table.id, column.name))),
  react: convertible,
  compare: ({ column: { notNull: before } }, { column: { notNull: after, inherited } }) =>
    replacedIf(before?.noInherit !== after?.noInherit || (!before?.notValid && after?.notValid === true && !inherited)),
  create: (item, plan) => [...create(item, plan), ...commentOnNotNull(item)],
  complete: (item) => commentOnNotNull(item),
  alter: (before, after, plan) => [...restate(after, plan), ...alterNotNull(before, after, plan)],
  drop,
});
