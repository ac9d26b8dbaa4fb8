import { type Index, objectId, qualifiedName, quoteIdent, type Table, type View } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { hasIndex, type IndexedGraph } from '../indexed-graph.js';
import { boundsKey, columnKey, linkKey, relationName, validKey } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { mayPrintDifferently } from '../reprintable.js';
import { interimName, NAME } from '../sql-text.js';
import { canUseLowLock, hasRows, keptParents, parentsAtDrop } from './hierarchy.js';
import { isIncomplete, losesMember } from './partitioned-indexes.js';

interface RelationIndex {
  relation: Table | View;
  index: Index;
}

const HEAD = new RegExp(`^(CREATE (?:UNIQUE )?INDEX) ${NAME} ON (?:ONLY )?`);

const isTable = (relation: Table | View): relation is Table => 'kind' in relation;
const idOf = ({ relation, index }: RelationIndex): string => objectId(relation.schema, index.name);
const nameIn = ({ schema }: Table | View, name: string): string => qualifiedName({ schema, name });

/** An index's definition without its name. */
export const indexShape = ({ definition }: Index): string => definition.replace(HEAD, '$1 ON ');

/** What follows the table in its definition. */
export const indexTail = ({ definition }: Index): string =>
  definition.replace(new RegExp(`${HEAD.source}${NAME}\\.${NAME} `), '');

const dependenciesOf = ({ relation, index }: RelationIndex, side: IndexedGraph): Key[] => [
  side.relationKey(relation.id),
  ...side.keysOf(index.dependsOn),
  ...(index.parent === undefined ? [] : [side.indexKey(index.parent)]),
];

/** A partitioned table's index is created alone. Each partition's is built separately, and then attached to it. */
export function attachIndex(table: Table, key: Key, name: string, parentIndex: string, plan: Plan): DiffAction[] {
  const parent = plan.to.tables.get(table.partitionOf?.table ?? '');
  if (!parent) return [];
  const [parentName, parentKey] = [parentIndex.slice(parent.schema.length + 1), plan.to.indexKey(parentIndex)];
  // ATTACH PARTITION attaches a new partition's indexes to those that the parent has by then.
  if (keptParents(table, plan).length === 0 && !isIncomplete(parent, parentName, plan.to)) return [];
  const sql = `ALTER INDEX ${nameIn(parent, parentName)} ATTACH PARTITION ${nameIn(table, name)}`;
  const needs = [key, parentKey, validKey(key), linkKey(table.id, parent.id), boundsKey(parent.id)];
  return [sqlAction('alterIndex', sql, { needs, awaits: [boundsKey(parent.id)], provides: [validKey(parentKey)] })];
}

const attach = (item: RelationIndex, plan: Plan): DiffAction[] =>
  isTable(item.relation) && item.index.parent !== undefined
    ? attachIndex(item.relation, `index:${idOf(item)}`, item.index.name, item.index.parent, plan)
    : [];

/** What the creation of a partitioned table's index or key waits for. */
export const partitionedIndexOrder = (table: Table, name: string, plan: Plan): DiffAction => ({
  awaits: [boundsKey(table.id)],
  needs: isIncomplete(table, name, plan.to) ? [boundsKey(table.id)] : [],
});

function canBuildConcurrently({ relation }: RelationIndex, plan: Plan): boolean {
  return isTable(relation) ? canUseLowLock(relation, plan) : plan.lowLock && !plan.isNew(`view:${relation.id}`);
}

/** Whether the old index has to go early, which would leave a gap until a concurrent build of the new one ended. */
function dropsOldFirst({ relation, index }: RelationIndex, plan: Plan): boolean {
  const old = (plan.from.tables.get(relation.id) ?? plan.from.views.get(relation.id))?.indexes.find(
    ({ name }) => name === index.name,
  );
  if (index.unique && isTable(relation) && losesParentKeyFirst(relation, plan)) return true;
  return old?.unique === true && plan.from.keysOf(old.dependsOn).some(plan.isBlocking);
}

/** The same for a partition, if a unique index or key of its parent is dropped to make way for a new one. */
export function losesParentKeyFirst({ partitionOf }: Table, { from, isBlocking }: Plan): boolean {
  const parent = from.tables.get(partitionOf?.table ?? '');
  if (!parent) return false;
  const keys = [...parent.indexes.filter(({ unique }) => unique), ...parent.constraints.filter(hasIndex)];
  return keys.some(({ name }) => isBlocking(from.indexKey(objectId(parent.schema, name))));
}

function build(item: RelationIndex, plan: Plan): DiffAction[] {
  const { relation, index } = item;
  const sql = (how: string, name: string): string =>
    index.definition.replace(HEAD, (_, verb) => `${verb} ${how}${quoteIdent(name)} ON `);
  if (isTable(relation) && relation.kind === 'partitioned')
    return [
      sqlAction('addIndex', index.definition, {
        ...partitionedIndexOrder(relation, index.name, plan),
        reasons: ['CREATES_OBJECT'],
      }),
    ];
  const mayFail = index.unique ? (['MAY_FAIL_ON_ROWS'] as const) : [];
  if (!canBuildConcurrently(item, plan) || dropsOldFirst(item, plan)) {
    const isInUse = isTable(relation) ? hasRows(relation, plan) : !plan.isNew(`view:${relation.id}`);
    return [sqlAction('addIndex', index.definition, isInUse ? { reasons: ['BUILDS_INDEX_BLOCKING', ...mayFail] } : {})];
  }
  const concurrent: DiffAction = { mode: 'alone', reasons: ['BUILDS_INDEX_CONCURRENTLY', ...mayFail] };
  if (!plan.from.takenNames.has(relationName(idOf(item))))
    return [sqlAction('addIndex', sql('CONCURRENTLY ', index.name), concurrent)];
  // The old index serves until the new one is ready.
  // An interrupted run may have left an index of the interim name, which is then dropped first.
  const interim = interimName(index.name, 'new');
  return [
    sqlAction('addIndex', sql('CONCURRENTLY ', interim), {
      ...concurrent,
      awaits: [relationName(objectId(relation.schema, interim))],
    }),
    sqlAction('renameObject', `ALTER INDEX ${nameIn(relation, interim)} RENAME TO ${quoteIdent(index.name)}`, {
      main: true,
    }),
  ];
}

/** A partition's own key on a member goes only by CASCADE. The plan has by then dropped all that depends on that key. */
function backsKeys(item: RelationIndex, from: IndexedGraph): boolean {
  return (from.children.get(item.relation.id) ?? []).some(
    (partition) =>
      partition.constraints.some(({ parentIndex }) => parentIndex === idOf(item)) ||
      partition.indexes.some((index) => index.parent === idOf(item) && backsKeys({ relation: partition, index }, from)),
  );
}

function drop(item: RelationIndex, plan: Plan): DiffAction[] {
  const { relation, index } = item;
  const isAttached = index.parent !== undefined && isTable(relation) && parentsAtDrop(relation, plan).length > 0;
  if (isAttached) return droppedWithParent(plan.from.indexKey(index.parent ?? ''), relationName(idOf(item)));
  const isFree =
    !plan.isBlocking(`index:${idOf(item)}`) &&
    !dependenciesOf(item, plan.from).some((key) => plan.isGone(key) || plan.isBlocking(key));
  const isConcurrent =
    isFree && canBuildConcurrently(item, plan) && !(isTable(relation) && relation.kind === 'partitioned');
  const sql = `DROP INDEX ${isConcurrent ? 'CONCURRENTLY ' : ''}${nameIn(relation, index.name)}${backsKeys(item, plan.from) ? ' CASCADE' : ''}`;
  return [sqlAction('dropIndex', sql, isConcurrent ? { mode: 'alone' } : {})];
}

/**
 * Retyping a column rebuilds the indexes on it, and PostgreSQL rebuilds what depends on them only if that uses the
 * column too. A foreign key does not use an INCLUDE column, so the plan has to recreate the index and its dependants.
 */
export const isIncludedUnderDependants = (
  table: string,
  keyColumns: readonly string[],
  retyped: Key,
  from: IndexedGraph,
): boolean => from.referrers.has(table) && keyColumns.every((name) => columnKey(table, name) !== retyped);

/** An attached index is dropped with its parent index: after its own dependants, and before its name can be reused. */
export function droppedWithParent(parent: Key, name: Key): DiffAction[] {
  return [
    { main: true, unbinds: true, releases: [parent] },
    { awaits: [parent], removes: [name] },
  ];
}

export const indexes = defineKind<RelationIndex>({
  phase: 'index',
  separable: true,
  list: ({ graph }) =>
    [...graph.tables, ...graph.views].flatMap((relation) => relation.indexes.map((index) => ({ relation, index }))),
  info: (item, side) => ({
    key: `index:${idOf(item)}`,
    id: idOf(item),
    table: item.relation.id,
    parent: side.relationKey(item.relation.id),
    dependsOn: dependenciesOf(item, side),
    names: [relationName(idOf(item))],
  }),
  access: ({ relation, index }) => ({ target: `INDEX ${nameIn(relation, index.name)}`, comment: index.comment }),
  compare: ({ relation: old, index: before }, { relation, index: after }, { from, to }) =>
    replacedIf(
      indexShape(before) !== indexShape(after) ||
        (before.invalid === true && !after.invalid) ||
        (isTable(old) && isTable(relation) && losesMember(old, relation, after.name, from, to)),
    ),
  react(event, dependency, before, after, { from }) {
    const leavesParent =
      dependency.startsWith('index:') &&
      before.index.parent !== undefined &&
      !(isTable(after.relation) && after.relation.partitionOf);
    // A change of type parses the index's definition again.
    if (event === 'converted')
      return replacedIf(
        mayPrintDifferently(after.index.definition) ||
          (before.index.unique &&
            isIncludedUnderDependants(before.relation.id, before.index.columns, dependency, from)),
      );
    return replacedIf(!leavesParent);
  },
  create: (item, plan) => [...build(item, plan), ...attach(item, plan)],
  alter: (before, after, plan) => (before.index.parent === after.index.parent ? [] : attach(after, plan)),
  drop,
});
