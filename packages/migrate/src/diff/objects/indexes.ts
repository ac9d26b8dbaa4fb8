import { type Index, objectId, qualifiedName, quoteIdent, type Table, type View } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { boundsKey, linkKey, relationName, validKey } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { mayPrintDifferently } from '../reprintable.js';
import { interimName, NAME } from '../sql-text.js';
import { canUseLowLock, hasRows, keptParents } from './hierarchy.js';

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

const dependenciesOf = ({ relation, index }: RelationIndex, side: IndexedGraph): Key[] => [
  side.relationKey(relation.id),
  ...side.keysOf(index.dependsOn),
  ...(index.parent === undefined ? [] : [side.indexKey(index.parent)]),
];

/** Builds a partitioned table's index without its partitions', which are built one by one and then attached. */
export function attachIndex(
  table: Table,
  key: Key,
  name: string,
  parentIndex: string,
  parentKey: Key,
  plan: Plan,
): DiffAction[] {
  const parent = plan.to.tables.get(keptParents(table, plan)[0] ?? '');
  if (!parent) return [];
  const sql = `ALTER INDEX ${nameIn(parent, parentIndex)} ATTACH PARTITION ${nameIn(table, name)}`;
  const needs = [key, parentKey, validKey(key), linkKey(table.id, parent.id), boundsKey(parent.id)];
  return [sqlAction('alterIndex', sql, { needs, awaits: [boundsKey(parent.id)], provides: [validKey(parentKey)] })];
}

function attach(item: RelationIndex, plan: Plan): DiffAction[] {
  const { relation, index } = item;
  if (!isTable(relation) || index.parent === undefined) return [];
  const parentName = index.parent.slice(
    (plan.to.tables.get(relation.partitionOf?.table ?? '')?.schema ?? '').length + 1,
  );
  return attachIndex(relation, `index:${idOf(item)}`, index.name, parentName, plan.to.indexKey(index.parent), plan);
}

function canBuildConcurrently({ relation }: RelationIndex, plan: Plan): boolean {
  return isTable(relation) ? canUseLowLock(relation, plan) : plan.lowLock && !plan.isNew(`view:${relation.id}`);
}

/** Whether the old index has to go early, which would leave a gap until a concurrent build of the new one ended. */
function dropsOldFirst({ relation, index }: RelationIndex, plan: Plan): boolean {
  const old = (plan.from.tables.get(relation.id) ?? plan.from.views.get(relation.id))?.indexes.find(
    ({ name }) => name === index.name,
  );
  return old?.unique === true && plan.from.keysOf(old.dependsOn).some(plan.isBlocking);
}

function build(item: RelationIndex, plan: Plan): DiffAction[] {
  const { relation, index } = item;
  const sql = (how: string, name: string): string =>
    index.definition.replace(HEAD, (_, verb) => `${verb} ${how}${quoteIdent(name)} ON `);
  if (isTable(relation) && relation.kind === 'partitioned')
    return [sqlAction('addIndex', index.definition, { awaits: [boundsKey(relation.id)], reasons: ['CREATES_OBJECT'] })];
  const mayFail = index.unique ? (['MAY_FAIL_ON_ROWS'] as const) : [];
  if (!canBuildConcurrently(item, plan) || dropsOldFirst(item, plan)) {
    const isInUse = isTable(relation) ? hasRows(relation, plan) : !plan.isNew(`view:${relation.id}`);
    return [sqlAction('addIndex', index.definition, isInUse ? { reasons: ['BUILDS_INDEX_BLOCKING', ...mayFail] } : {})];
  }
  const concurrent: DiffAction = { mode: 'alone', reasons: ['BUILDS_INDEX_CONCURRENTLY', ...mayFail] };
  if (!plan.from.takenNames.has(relationName(idOf(item))))
    return [sqlAction('addIndex', sql('CONCURRENTLY ', index.name), concurrent)];
  // The old index serves until the new one is ready.
  const interim = interimName(index.name, 'new');
  return [
    sqlAction('addIndex', sql('CONCURRENTLY ', interim), concurrent),
    sqlAction('renameObject', `ALTER INDEX ${nameIn(relation, interim)} RENAME TO ${quoteIdent(index.name)}`, {
      main: true,
    }),
  ];
}

function drop(item: RelationIndex, plan: Plan): DiffAction[] {
  const { relation, index } = item;
  const isAttached = index.parent !== undefined && isTable(relation) && keptParents(relation, plan).length > 0;
  if (isAttached) return droppedWithParent(plan.from.indexKey(index.parent ?? ''), relationName(idOf(item)));
  const isFree =
    !plan.isBlocking(`index:${idOf(item)}`) &&
    !dependenciesOf(item, plan.from).some((key) => plan.isGone(key) || plan.isBlocking(key));
  const isConcurrent =
    isFree && canBuildConcurrently(item, plan) && !(isTable(relation) && relation.kind === 'partitioned');
  const sql = `DROP INDEX ${isConcurrent ? 'CONCURRENTLY ' : ''}${nameIn(relation, index.name)}`;
  return [sqlAction('dropIndex', sql, isConcurrent ? { mode: 'alone' } : {})];
}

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
  compare: ({ index: before }, { index: after }) =>
    replacedIf(indexShape(before) !== indexShape(after) || (before.invalid === true && !after.invalid)),
  react(event, dependency, before, after) {
    const leavesParent =
      dependency.startsWith('index:') &&
      before.index.parent !== undefined &&
      !(isTable(after.relation) && after.relation.partitionOf);
    // A change of type parses the index's definition again.
    if (event === 'converted') return replacedIf(mayPrintDifferently(after.index.definition));
    return replacedIf(!leavesParent);
  },
  create: (item, plan) => [...build(item, plan), ...attach(item, plan)],
  alter: (before, after, plan) => (before.index.parent === after.index.parent ? [] : attach(after, plan)),
  drop,
});
