import type { Column, Table } from '@sbtools/schema';
import type { ColumnDefinition, ConstraintDefinition, CreateTable, LikeClause } from '../../changes/model/index.js';
import { bind } from '../binding/bind.js';
import { boundFields } from '../binding/bound-sql.js';
import { renamed } from '../binding/column-resolver.js';
import { retarget } from '../binding/retarget.js';
import type { FoldState } from '../state/fold-state.js';
import { hasIndex } from '../state/stored-catalog.js';
import { newAcl } from './acl.js';
import { defaultFields, defineColumn, generatedFields, inheritedColumn, typeFields } from './columns.js';
import { addConstraint, copyConstraint } from './constraints.js';
import { copyIndex, keysSql } from './indexes.js';
import { inheritMembers, parentFields } from './inheritance.js';
import { changeColumn, changeRelation, current, referenceOf } from './members.js';
import { requiring } from './not-null.js';
import { claimRelationName } from './relation-names.js';
import { isAssumed, placeFor, requireRelation, requireTable, requireType } from './require.js';
import { createColumnSequence, ownedSequences, sequenceOptions } from './sequences.js';

export function createTable(state: FoldState, change: CreateTable): undefined {
  const place = placeFor(state, change.table, change.temporary);
  const assumed = state.store.get('table', place.id);
  if (!claimRelationName(state, 'table', place, change.ifNotExists)) return;
  const parentNames = change.partitionOf ? [change.partitionOf.table] : (change.inherits ?? []);
  const parents = parentNames.flatMap((name) => requireTable(state, name) ?? []);
  const { unlogged, options, accessMethod, tablespace, foreignServer } = change;
  const table: Table = {
    ...place,
    ...newAcl(state, 'tables', place.schema),
    kind: change.partitionBy ? 'partitioned' : foreignServer === undefined ? 'table' : 'foreign',
    columns: [],
    constraints: [],
    indexes: [],
    rlsEnabled: assumed !== undefined && isAssumed(assumed) && assumed.rlsEnabled,
    unlogged,
    options,
    accessMethod,
    tablespace,
    foreignServer,
  };
  if (parents[0] || change.ofType) {
    const partitionOf = change.partitionOf && parents[0] && { table: parents[0].id, bound: change.partitionOf.bound };
    const inherits = change.inherits && parents.map((parent) => parent.id);
    Object.assign(
      table,
      parentFields(state, { partitionOf, inherits, ofType: change.ofType && requireType(state, change.ofType).type }),
    );
  }
  fillColumns(state, table, change, parents);
  state.create('table', table);
  if (change.dropOnCommit) state.droppedOnCommit.push(table.id);

  for (const each of change.columns) {
    const generated = 'name' in each && each.generated;
    if (generated) changeColumn(state, table, each.name, (column) => generatedFields(state, table, column, generated));
  }
  if (change.partitionBy) {
    const key = keysSql(state, table, change.partitionBy.keys, 'a partition key');
    changeRelation(state, table, { partitionKey: `${change.partitionBy.strategy} ${key.text}` });
  }
  for (const parent of parents) inheritMembers(state, parent, table);
  // A new table is empty, so PostgreSQL takes even a NOT VALID constraint as checked.
  for (const constraint of inCreationOrder(change.constraints))
    addConstraint(state, table, { ...constraint, notValid: constraint.notEnforced });
  for (const each of change.columns) if ('like' in each) copyMembers(state, table, each);
}

function fillColumns(state: FoldState, table: Table, change: CreateTable, parents: readonly Table[]): undefined {
  const columns = new Map<string, Column>();
  for (const parent of parents) {
    table.columnsUnknown ??= parent.columnsUnknown;
    for (const column of parent.columns) {
      const earlier = columns.get(column.name);
      const merged = earlier && { ...earlier, nullable: earlier.nullable && column.nullable };
      columns.set(column.name, merged ?? inheritedColumn(state, column, parent, table));
    }
  }
  const type = change.ofType === undefined ? undefined : state.catalog.type(change.ofType);
  if (type?.kind === 'composite')
    for (const each of type.attributes) columns.set(each.name, { ...each, ...state.made() });

  const declare = (column: Column): undefined => {
    const earlier = columns.get(column.name);
    if (earlier && !earlier.inherited) {
      const message = `The column ${column.name} is named twice in ${table.id}, so this statement fails.`;
      state.problems.invalid('duplicate_column', table.id, message, 'Remove or rename one of the two.');
    }
    const kept =
      earlier?.default !== undefined && column.default === undefined
        ? { ...earlier, inherited: undefined, notNull: column.notNull }
        : column;
    columns.set(column.name, earlier ? { ...kept, nullable: earlier.nullable && column.nullable } : column);
  };
  for (const each of change.columns) {
    const inherited = 'name' in each && each.type === '' && columns.get(each.name);
    if (inherited) columns.set(each.name, withOptions(state, inherited, each));
    else if ('like' in each) likeColumns(state, table, each).forEach(declare);
    else if (each.type !== '') declare(defineColumn(state, table, each));
  }
  if (change.query) {
    const row = renamed(bind(state, change.query).outputs(), change.columnNames ?? []);
    if (!row.complete) table.columnsUnknown = true;
    for (const { name, type } of row.fields)
      declare({ name, nullable: true, ...typeFields(state, type), ...state.made() });
  }
  for (const { column: name, ...clauses } of change.notNulls ?? []) {
    const column = columns.get(name);
    if (column) columns.set(name, { ...column, ...requiring(column, { ...clauses, notValid: undefined }) });
  }
  table.columns = [...columns.values()];
}

const withOptions = (state: FoldState, column: Column, options: ColumnDefinition): Column => ({
  ...column,
  ...(options.notNull && { nullable: false, notNull: undefined }),
  ...(options.default && defaultFields(state, column, options.default)),
});

function likeColumns(state: FoldState, table: Table, { like, including }: LikeClause): Column[] {
  const type = state.catalog.type(like);
  if (type?.kind === 'composite') return type.attributes.map((each) => ({ ...each, ...state.made() }));
  const source = requireRelation(state, like);
  if (source?.kind === 'sequence' || !source || source.object.columnsUnknown) table.columnsUnknown = true;
  if (source?.kind === 'sequence' || !source) return [];
  const ifIncluded = <Value>(option: string, value: Value): Value | undefined =>
    including.includes(option) ? value : undefined;
  return source.object.columns.map((original) => {
    const { grants, inherited, statistics, options, changedAt, ...column } = retarget(original, {
      from: referenceOf(source.object),
      to: table,
    });
    const left = {
      ...(!including.includes('defaults') && { default: undefined }),
      ...(!including.includes('generated') && { generated: undefined }),
    };
    const identity = ifIncluded('identity', column.identity);
    const [sequence] = identity ? ownedSequences(state, source.object.id, column.name) : [];
    if (identity) createColumnSequence(state, table, column.name, { ...sequenceOptions({}, sequence), type: 'bigint' });
    return {
      ...column,
      ...boundFields(left, { holder: column }),
      identity,
      virtual: ifIncluded('generated', column.virtual),
      notNull: column.notNull && { name: column.notNull.name, noInherit: column.notNull.noInherit },
      comment: ifIncluded('comments', column.comment),
      storage: ifIncluded('storage', column.storage),
      compression: ifIncluded('compression', column.compression),
      ...state.made(),
    };
  });
}

function copyMembers(state: FoldState, table: Table, { like, including }: LikeClause): undefined {
  const source = state.catalog.table(like);
  if (!source) return;
  for (const constraint of source.constraints) {
    const isWanted = hasIndex(constraint)
      ? including.includes('indexes')
      : constraint.type === 'check' && including.includes('constraints');
    if (isWanted) copyConstraint(state, constraint, source, current(state, table));
  }
  if (including.includes('indexes'))
    for (const index of source.indexes) copyIndex(state, index, source, current(state, table));
}

const CREATION_ORDER = ['check', 'primary_key', 'unique', 'foreign_key'];

/** Sorts constraints as PostgreSQL creates them, which decides generated names. A repeated key is merged into the first. */
export function inCreationOrder(constraints: readonly ConstraintDefinition[]): ConstraintDefinition[] {
  const rank = ({ type }: ConstraintDefinition): number =>
    CREATION_ORDER.indexOf(type === 'exclusion' ? 'unique' : type);
  const kept = new Map<unknown, ConstraintDefinition>();
  for (const each of constraints.toSorted((left, right) => rank(left) - rank(right))) {
    const isKey = each.type === 'primary_key' || each.type === 'unique';
    const key = isKey ? JSON.stringify([each.columns, each.include, each.nullsNotDistinct, each.suffix]) : each;
    const earlier = kept.get(key);
    if (earlier && each.type === 'unique') kept.set(key, { ...earlier, name: earlier.name ?? each.name });
    else kept.set(earlier ? each : key, each);
  }
  return [...kept.values()];
}
