import { type Constraint, memberId, type Table } from '@sbtools/schema';
import type { ConstraintDefinition } from '../../changes/model/index.js';
import { bind, columnsUsed } from '../binding/bind.js';
import { type BoundSql, bindingOf, boundFields, columnSql, implied, joinSql, objectSql } from '../binding/bound-sql.js';
import { retarget } from '../binding/retarget.js';
import { checkNoSubquery } from '../checks/defaults.js';
import {
  checkForeignKeyTypes,
  checkOperatorClasses,
  checkStoredColumns,
  checkUniqueKeyOnPartitioned,
} from '../checks/keys.js';
import type { FoldState } from '../state/fold-state.js';
import { placed } from '../state/store.js';
import { hasIndex } from '../state/stored-catalog.js';
import { implicitName, type NameLabel } from './implicit-names.js';
import { includeSql, keysSql } from './indexes.js';
import { changeRelation, current, entryOf, referenceOf, replaceNamed, withDescendants } from './members.js';
import { columnWithNotNull } from './not-null.js';
import { claimRelationName } from './relation-names.js';
import { requireColumn, requireTable } from './require.js';

const LABELS: Record<Constraint['type'], NameLabel> = {
  primary_key: 'pkey',
  unique: 'key',
  exclusion: 'excl',
  foreign_key: 'fkey',
  check: 'check',
};

/** A constraint without its name, and the columns that a made-up name would be built from. */
type Draft = [constraint: Omit<Constraint, 'name' | 'type'>, labels: string[]];

export function addConstraint(
  state: FoldState,
  known: Table,
  written: ConstraintDefinition,
  only?: boolean,
): undefined {
  const adopted = written.usingIndex === undefined ? written : adoptIndex(state, current(state, known), written);
  if (!adopted) return;
  const table = current(state, known);
  const { type } = adopted;
  for (const column of [...adopted.columns, ...(adopted.include ?? [])]) requireColumn(state, table, column);
  const drafted = draft(state, table, adopted);
  if (!drafted) return;
  const name = adopted.name ?? implicitName(state, table, drafted[1], LABELS[type]);
  const id = memberId(table.schema, table.name, name);
  const namesake = table.constraints.find((each) => each.name === name);
  if (namesake?.inherited && type === 'check') return setInherited(state, table, name, undefined);
  const existing = namesake ?? columnWithNotNull(table, name);
  if (existing) {
    return state.problems.duplicate(
      'constraint',
      id,
      existing,
      'Drop the old constraint first, or choose another name.',
      table.id,
    );
  }
  if (type === 'primary_key' && table.constraints.some((each) => each.type === type)) {
    const message = `${table.id} already has a primary key, so adding another fails.`;
    return state.problems.invalid('invalid_table_definition', table.id, message, 'Drop the old primary key first.');
  }
  if (hasIndex(adopted) && !claimRelationName(state, 'index', placed(table.schema, name))) return;
  checkStoredColumns(state, table, adopted.columns);
  if (type === 'primary_key' || type === 'unique') {
    checkUniqueKeyOnPartitioned(state, table, adopted.columns);
    if (!adopted.temporal && !written.usingIndex) checkOperatorClasses(state, table, 'btree', adopted.columns);
  }
  const { notValid, notEnforced, temporal } = adopted;
  putConstraint(
    state,
    table,
    { name, type, ...drafted[0], notValid, notEnforced, temporal, ...state.made() },
    only || adopted.noInherit,
  );
}

function draft(state: FoldState, table: Table, written: ConstraintDefinition): Draft | undefined {
  const { type, columns, include, suffix, keys = [] } = written;
  const condition = written.expression && bind(state, written.expression, entryOf(table));
  if (type === 'check' && written.expression) checkNoSubquery(state, table.id, written.expression, 'a check');
  if (type === 'check' && condition) {
    const used = columnsUsed(condition, table.id);
    const definition = joinSql([
      'CHECK (',
      condition,
      ')',
      written.noInherit && ' NO INHERIT',
      written.notEnforced && ' NOT ENFORCED',
    ]);
    const fields = boundFields({ definition, expression: condition }, { facts: written.expression });
    return [{ columns: used, ...fields }, used.length === 1 ? used : []];
  }
  const labels = [...columns, ...keys.map((key) => key.label), ...(include ?? [])];
  const defined = (...pieces: Parameters<typeof joinSql>[0]): { definition: string } =>
    boundFields(
      {
        definition: joinSql([...pieces, suffix, written.notEnforced && 'NOT ENFORCED'], ' '),
        implied: implied([referenceOf(table)]),
      },
      { labels },
    );
  if (type === 'exclusion') {
    const where = condition && joinSql(['WHERE (', condition, ')']);
    const fields = defined(
      `EXCLUDE USING ${written.method}`,
      keysSql(state, table, keys),
      includeSql(table, include),
      where,
    );
    return [{ columns: keys.flatMap((key) => key.column ?? []), ...fields }, labels];
  }
  const key = keyListSql(table, columns, written);
  if (type === 'foreign_key') {
    const target = referencedKey(state, table, written);
    return (
      target && [
        { columns, references: target.references, ...defined('FOREIGN KEY', key, 'REFERENCES', target.sql) },
        columns,
      ]
    );
  }
  const head =
    type === 'primary_key' ? 'PRIMARY KEY' : `UNIQUE${written.nullsNotDistinct ? ' NULLS NOT DISTINCT' : ''}`;
  return [{ columns, ...defined(head, key, includeSql(table, include)) }, labels];
}

function keyListSql(table: Table, columns: readonly string[], { type, temporal }: ConstraintDefinition): BoundSql {
  const items = columns.map((column) => columnSql(referenceOf(table), column));
  const period = temporal && items.pop();
  if (period) items.push(joinSql(type === 'foreign_key' ? ['PERIOD ', period] : [period, ' WITHOUT OVERLAPS']));
  return joinSql(['(', joinSql(items, ', '), ')']);
}

/** The constraints and indexes that a foreign key to these columns can rest on. */
export function uniqueKeysOn(table: Table, columns: readonly string[]): { name: string }[] {
  const fits = (key: { columns: string[] }): boolean =>
    key.columns.length === columns.length && key.columns.every((column) => columns.includes(column));
  return [
    ...table.constraints.filter((each) => (each.type === 'primary_key' || each.type === 'unique') && fits(each)),
    ...table.indexes.filter((each) => each.unique && each.predicate === undefined && fits(each)),
  ];
}

function referencedKey(
  state: FoldState,
  table: Table,
  written: ConstraintDefinition,
): { references: Constraint['references']; sql: BoundSql } | undefined {
  const { references } = written;
  const target = references && requireTable(state, references.table);
  if (!target) return undefined;
  const primaryKey = target.constraints.find((each) => each.type === 'primary_key')?.columns ?? [];
  const columns = references.columns.length > 0 ? references.columns : primaryKey;
  const allExist = columns.every((column) => requireColumn(state, target, column));
  if (allExist && target.origin && !target.uncertain && uniqueKeysOn(target, columns).length === 0) {
    const lack = columns.length > 0 ? `no unique constraint on (${columns.join(', ')})` : 'no primary key';
    const message = `${target.id} has ${lack}, so a foreign key to it fails.`;
    state.problems.invalid(
      'invalid_foreign_key',
      target.id,
      message,
      'Add a primary key or a unique constraint there first.',
    );
  }
  checkForeignKeyTypes(state, table, written.columns, target, columns);
  const sql = joinSql([objectSql('table', target), columns.length > 0 && keyListSql(target, columns, written)]);
  return { references: { table: target.id, columns }, sql };
}

/** USING INDEX: the index gives way to the constraint. */
function adoptIndex(state: FoldState, table: Table, written: ConstraintDefinition): ConstraintDefinition | undefined {
  const { usingIndex = '' } = written;
  const index = table.indexes.find((each) => each.name === usingIndex);
  if (!index) return state.problems.missing({ noun: 'index', ...placed(table.schema, usingIndex), holder: table });
  changeRelation(state, table, { indexes: table.indexes.filter((each) => each !== index) });
  return { ...written, name: written.name ?? usingIndex, columns: index.columns, include: index.include };
}

function putConstraint(state: FoldState, table: Table, constraint: Constraint, only?: boolean): undefined {
  changeRelation(state, table, { constraints: [...current(state, table).constraints, constraint] });
  state.outcome.created.push({ kind: 'constraint', id: memberId(table.schema, table.name, constraint.name) });
  if (constraint.type === 'primary_key') {
    for (const each of withDescendants(state, current(state, table), only)) {
      const columns = each.columns.map((column) =>
        column.nullable && constraint.columns.includes(column.name) ? { ...column, nullable: false } : column,
      );
      changeRelation(state, each, { columns });
    }
  }
  if (!only) for (const child of state.catalog.children(table.id)) inheritConstraint(state, constraint, table, child);
}

export function setInherited(state: FoldState, table: Table, name: string, inherited: true | undefined): undefined {
  changeRelation(state, table, {
    constraints: replaceNamed(current(state, table).constraints, name, (each) => ({ ...each, inherited })),
  });
}

/** A child's counterpart of a constraint: a check of the same name, or a key on the same columns. */
export const counterpartIn = (child: Table, { type, name, columns, references }: Constraint): Constraint | undefined =>
  child.constraints.find(
    (each) =>
      each.type === type &&
      (type === 'check'
        ? each.name === name
        : `${each.columns}` === `${columns}` && each.references?.table === references?.table),
  );

/** Partitions get every constraint of their parent, and inheriting tables its checks. */
export function inheritConstraint(state: FoldState, constraint: Constraint, parent: Table, child: Table): undefined {
  const isShared =
    constraint.type === 'check'
      ? !/ NO INHERIT( NOT ENFORCED)?$/.test(constraint.definition)
      : child.partitionOf !== undefined;
  if (!isShared) return;
  const own = counterpartIn(current(state, child), constraint);
  if (!own) copyConstraint(state, constraint, parent, child, true);
  else if (child.partitionOf) setInherited(state, child, own.name, true);
}

export function copyConstraint(
  state: FoldState,
  constraint: Constraint,
  from: Table,
  to: Table,
  inherited?: true,
): undefined {
  const name = hasIndex(constraint)
    ? implicitName(state, to, bindingOf(constraint)?.labels ?? constraint.columns, LABELS[constraint.type])
    : constraint.name;
  const moved = retarget(constraint, { from: referenceOf(from), to });
  putConstraint(state, to, {
    ...moved,
    name,
    inherited,
    notValid: to.origin === state.here ? moved.notEnforced : moved.notValid,
    comment: undefined,
    ...state.made(),
  });
}
