import type { Index, Table } from '@sbtools/schema';
import { objectId } from '@sbtools/schema';
import type { CreateIndex, IndexKey } from '../../changes/model/index.js';
import { bind, columnsUsed } from '../binding/bind.js';
import {
  type BoundSql,
  bindingOf,
  boundFields,
  columnListSql,
  columnSql,
  joinSql,
  objectSql,
  selfSql,
} from '../binding/bound-sql.js';
import { retarget, withName } from '../binding/retarget.js';
import { checkImmutable } from '../checks/immutability.js';
import { checkOperatorClasses, checkStoredColumns, checkUniqueKeyOnPartitioned } from '../checks/keys.js';
import type { FoldState } from '../state/fold-state.js';
import { placed } from '../state/store.js';
import { implicitName } from './implicit-names.js';
import { changeRelation, current, entryOf, isView, type Relation, referenceOf, replaceNamed } from './members.js';
import { claimRelationName } from './relation-names.js';
import { requireColumn, requireRelation } from './require.js';

export function keysSql(
  state: FoldState,
  relation: Relation,
  keys: readonly IndexKey[],
  place: 'an index' | 'a partition key' = 'an index',
): BoundSql {
  const keySql = ({ column = '', expression, suffix }: IndexKey): BoundSql => {
    if (expression) checkImmutable(state, relation, expression, place);
    if (expression) return joinSql(['(', bind(state, expression, entryOf(relation)), ')', suffix && ` ${suffix}`]);
    requireColumn(state, relation, column);
    return joinSql([columnSql(referenceOf(relation), column), suffix], ' ');
  };
  return joinSql(['(', joinSql(keys.map(keySql), ', '), ')']);
}

export const includeSql = (relation: Relation, include: readonly string[] | undefined): BoundSql | undefined =>
  include && joinSql(['INCLUDE ', columnListSql(referenceOf(relation), include)]);

export function createIndex(state: FoldState, change: CreateIndex): undefined {
  const found = requireRelation(state, change.table);
  if (!found) return;
  if (found.kind === 'sequence' || (found.kind === 'view' && !found.object.materialized)) {
    const { id } = found.object;
    return state.problems.invalid(
      'wrong_object_type',
      id,
      `${id} is a ${found.kind}, which cannot have an index, so this statement fails.`,
    );
  }
  const relation = found.object;
  const { keys, include, method, unique = false } = change;
  const labels = [...keys.map((key) => key.label), ...(include ?? [])];
  const name = change.name ?? implicitName(state, relation, labels, 'idx');
  const keyList = keysSql(state, relation, keys);
  const predicate = change.where && bind(state, change.where, found);
  for (const column of include ?? []) requireColumn(state, relation, column);
  if (!claimRelationName(state, 'index', placed(relation.schema, name), change.ifNotExists)) return;
  // A suffix with lower-case letters or quotes names an operator class or a collation.
  const withDefaultClass = keys
    .filter(({ suffix = '' }) => !/[a-z"]/.test(suffix))
    .flatMap(({ column }) => column ?? []);
  checkOperatorClasses(state, relation, method, withDefaultClass);
  if (change.concurrently && !isView(relation) && relation.kind === 'partitioned') {
    const message = `${relation.id} is partitioned, so building its index concurrently fails.`;
    const fix = 'Build the index concurrently on each partition, and then on the parent without CONCURRENTLY.';
    state.problems.invalid('feature_not_supported', relation.id, message, fix);
  }
  if (change.where) checkImmutable(state, relation, change.where, 'an index');
  checkStoredColumns(state, relation, columnsUsed(joinSql([keyList, predicate]), relation.id));
  if (unique && !isView(relation))
    checkUniqueKeyOnPartitioned(
      state,
      relation,
      keys.flatMap((key) => key.column ?? []),
    );

  const options = Object.entries(change.options ?? {}).map(([option, value]) => `${option}=${value}`);
  const definition = joinSql(
    [
      unique ? 'CREATE UNIQUE INDEX' : 'CREATE INDEX',
      selfSql(name),
      'ON',
      objectSql(found.kind, relation),
      `USING ${method}`,
      keyList,
      includeSql(relation, include),
      change.nullsNotDistinct && 'NULLS NOT DISTINCT',
      options.length > 0 && `WITH (${options.join(', ')})`,
      predicate && joinSql(['WHERE ', predicate]),
    ],
    ' ',
  );
  const columns = keys.map((key) => key.column ?? `(${key.expression?.text})`);
  const index = {
    name,
    method,
    unique,
    columns,
    include,
    ...boundFields({ definition, predicate }, { labels }),
    ...state.made(),
  };
  addIndex(state, relation, index, change.only);
}

function addIndex(state: FoldState, relation: Relation, index: Index, only?: boolean): undefined {
  changeRelation(state, relation, { indexes: [...current(state, relation).indexes, index] });
  state.outcome.created.push({ kind: 'index', id: objectId(relation.schema, index.name) });
  if (only || isView(relation) || relation.kind !== 'partitioned') return;
  for (const child of state.catalog.children(relation.id)) inheritIndex(state, index, relation, child);
}

const shapeOf = ({ method, unique, columns, include, predicate }: Index): string =>
  JSON.stringify([method, unique, columns, include, predicate]);

/** Gives a partition its parent's index, by adopting a matching one of its own or by a copy. */
export function inheritIndex(state: FoldState, index: Index, parent: Table, child: Table): undefined {
  const parentId = objectId(parent.schema, index.name);
  const { indexes } = current(state, child);
  const match = indexes.find((each) => each.parent === undefined && shapeOf(each) === shapeOf(index));
  if (!match) return copyIndex(state, index, parent, child, parentId);
  changeRelation(state, child, {
    indexes: replaceNamed(indexes, match.name, (each) => ({ ...each, parent: parentId })),
  });
}

export function copyIndex(state: FoldState, index: Index, from: Table, to: Table, parent?: string): undefined {
  const name = implicitName(
    state,
    to,
    bindingOf(index)?.labels ?? index.columns.map((key) => (key.startsWith('(') ? 'expr' : key)),
    'idx',
  );
  const moved = withName(retarget(index, { from: referenceOf(from), to }), name);
  addIndex(state, to, { ...moved, comment: undefined, parent, ...state.made() });
}
