import { type Column, quoteIdent, type Table } from '@sbtools/schema';
import { columnKey, defaultKey, notNullKey } from '../keys.js';
import { convertible, defineKind, type Plan } from '../object-kind.js';
import { interimName } from '../sql-text.js';
import { type Key, type Step, step } from '../step.js';
import {
  alterTable,
  canSpreadOverFamily,
  columnsOf,
  givingParents,
  hasRows,
  isNewHeir,
  lastingParents,
  type TableColumn,
} from './family.js';

const sourcesOf = (parents: string[], { name }: Column): Key[] => parents.map((parent) => notNullKey(parent, name));

/** Whether the column reaches the table from a parent, without a definition of its own. */
function isGiven(table: Table, column: Column, plan: Plan): boolean {
  if (isNewHeir(table, plan)) return column.inherited === true;
  return lastingParents(table, plan).some((parent) => plan.to.column(parent, column.name));
}

function create({ table, column }: TableColumn, plan: Plan): Step[] {
  const sources = sourcesOf(givingParents(table, plan), column).filter((key) =>
    isNewHeir(table, plan) ? plan.isNew(key) || plan.fateOf(key) === 'kept' : plan.isNew(key),
  );
  if (sources.length > 0) return [{ needs: sources }];
  const [head, name] = [alterTable(table), quoteIdent(column.name)];
  const needs = [`filled:${notNullKey(table.id, column.name)}`];
  const setNotNull = step('setNotNull', `${head} ALTER COLUMN ${name} SET NOT NULL`, { main: true });
  if (!hasRows(table, plan)) return [setNotNull];
  // An identity takes the place of a default at once, and a view may rest on the primary key.
  const isNeededAtOnce =
    column.identity !== undefined ||
    table.constraints.some(
      (key) => key.columns.includes(column.name) && plan.to.reliedOn.has(`constraint:${table.id}.${key.name}`),
    );
  if (isNeededAtOnce || !canSpreadOverFamily(table, plan))
    return [{ ...setNotNull, needs, reasons: ['SCANS_TABLE', 'MAY_FAIL_ON_ROWS'] }];
  // With a valid check in place, SET NOT NULL does not look at the rows.
  const check = quoteIdent(interimName(`${table.name}_${column.name}`, 'is_set'));
  return [
    step('addConstraint', `${head} ADD CONSTRAINT ${check} CHECK (${name} IS NOT NULL) NOT VALID`, { needs }),
    step('validateConstraint', `${head} VALIDATE CONSTRAINT ${check}`, {
      mode: 'validate',
      reasons: ['VALIDATES_CONSTRAINT', 'MAY_FAIL_ON_ROWS'],
    }),
    setNotNull,
    step('alterTable', `${head} DROP CONSTRAINT ${check}`),
  ];
}

/** DROP NOT NULL recurses, so a child that stays NOT NULL has to say so again. */
function restate({ table, column }: TableColumn, plan: Plan): Step[] {
  const awaits = sourcesOf(lastingParents(table, plan), column).filter((key) => plan.fateOf(key) === 'dropped');
  if (awaits.length === 0) return [];
  return [
    step('setNotNull', `${alterTable(table)} ALTER COLUMN ${quoteIdent(column.name)} SET NOT NULL`, {
      awaits,
      reasons: ['SCANS_TABLE'],
    }),
  ];
}

function drop({ table, column }: TableColumn, plan: Plan): Step[] {
  const parents = lastingParents(table, plan).filter((parent) => plan.to.column(parent, column.name));
  const releases = sourcesOf(parents, column).filter(plan.isGone);
  if (releases.length > 0) return [{ releases }];
  return [step('dropNotNull', `${alterTable(table)} ALTER COLUMN ${quoteIdent(column.name)} DROP NOT NULL`)];
}

export const notNulls = defineKind<TableColumn>({
  phase: 'column',
  list: (side) => columnsOf(side).filter(({ column }) => !column.nullable),
  facts: ({ table, column }) => ({
    key: notNullKey(table.id, column.name),
    id: `${table.id}.${column.name}`,
    table: table.id,
    parent: columnKey(table.id, column.name),
    dependsOn: [columnKey(table.id, column.name)],
  }),
  canInline: ({ table, column }, plan) =>
    !isGiven(table, column, plan) &&
    (column.default === undefined ||
      !hasRows(table, plan) ||
      plan.isNew(`table:${table.id}`) ||
      plan.isInline(defaultKey(table.id, column.name))),
  react: convertible,
  create,
  alter: (_before, after, plan) => restate(after, plan),
  drop,
});
