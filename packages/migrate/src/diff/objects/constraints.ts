import { type Constraint, objectId, qualifiedName, quoteIdent, type Table, withoutModifiers } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { differs } from '../collections.js';
import { hasIndex, type IndexedGraph, parentsOf } from '../indexed-graph.js';
import { columnKey, constraintKey, linkKey, notNullKey, relationName, tableKey } from '../keys.js';
import { type ChangeType, type DependencyEvent, defineKind, type Plan, replacedIf } from '../object-kind.js';
import { mayPrintDifferently } from '../reprintable.js';
import { addCheck, addForeignKey, addKey, validate } from './add-constraint.js';
import { alterTable, isNewChild, parentsAtDrop, propagatingParents } from './hierarchy.js';
import { attachIndex, droppedWithParent, isIncludedUnderDependants } from './indexes.js';
import { isIncomplete, losesMember, parentConstraintOf } from './partitioned-indexes.js';

export interface TableConstraint {
  table: Table;
  constraint: Constraint;
}

const NO_INHERIT = / NO INHERIT( NOT ENFORCED)?$/;

const keyOf = ({ table, constraint }: TableConstraint): Key => constraintKey(table.id, constraint.name);

/** The parent's constraint of which this one is a copy. A partition's key has a name of its own. */
function originalOf(
  { table: child, constraint }: TableConstraint,
  parents: readonly string[],
  side: IndexedGraph,
): TableConstraint | undefined {
  for (const table of parents.flatMap((id) => side.tables.get(id) ?? [])) {
    const original =
      constraint.type === 'check'
        ? table.constraints.find(({ name, definition }) => name === constraint.name && !NO_INHERIT.test(definition))
        : parentConstraintOf(child, constraint, table);
    if (original) return { table, constraint: original };
  }
  return undefined;
}

/** Within one CREATE TABLE, PostgreSQL merges keys on the same columns, so only one of them can be declared there. */
function duplicatesAnotherKey({ table, constraint }: TableConstraint): boolean {
  if (!hasIndex(constraint)) return false;
  const twins = table.constraints.filter((other) => hasIndex(other) && !differs(other.columns, constraint.columns));
  return constraint !== (twins.find(({ type }) => type === 'primary_key') ?? twins[0]);
}

function dependenciesOf(item: TableConstraint, side: IndexedGraph): Key[] {
  const { table, constraint } = item;
  const { type, columns, dependsOn } = constraint;
  const original = originalOf(item, parentsOf(table), side);
  return [
    tableKey(table.id),
    ...columns.map((name) => columnKey(table.id, name)),
    ...(type === 'primary_key' ? columns.map((name) => notNullKey(table.id, name)) : []),
    ...side.keysOf(dependsOn),
    ...(original ? [keyOf(original)] : []),
    ...(constraint.parentIndex === undefined ? [] : [side.indexKey(constraint.parentIndex)]),
  ];
}

function namesOf({ table, constraint }: TableConstraint): Key[] {
  if (!hasIndex(constraint)) return [];
  return [
    relationName(objectId(table.schema, constraint.name)),
    ...(constraint.type === 'primary_key' ? [`primary-key:${table.id}`] : []),
  ];
}

function react(
  event: DependencyEvent,
  dependency: Key,
  before: TableConstraint,
  after: TableConstraint,
  from: IndexedGraph,
  to: IndexedGraph,
): ChangeType {
  const original = originalOf(before, parentsOf(before.table), from);
  if (original && keyOf(original) === dependency)
    return replacedIf(parentsOf(after.table).includes(original.table.id) && (before.constraint.inherited ?? false));
  if (before.constraint.parentIndex !== undefined && dependency === from.indexKey(before.constraint.parentIndex))
    return replacedIf(after.table.partitionOf?.table === before.table.partitionOf?.table);
  if (event !== 'converted') return 'replaced';
  if (hasIndex(before.constraint)) {
    const { table, constraint } = before;
    if (from.reliedOn.has(keyOf(before)) || isIncludedUnderDependants(table.id, constraint.columns, dependency, from))
      return 'replaced';
  }
  if (before.constraint.type !== 'foreign_key') return replacedIf(mayPrintDifferently(after.constraint.definition));
  // The two ends of a foreign key change type one after the other, and need not match in between.
  const typesOf = ({ table, constraint: { columns, references } }: TableConstraint, side: IndexedGraph): string =>
    [
      ...columns.map((name) => side.column(table.id, name)),
      ...(references?.columns.map((name) => side.column(references.table, name)) ?? []),
    ]
      .map((column) => column && withoutModifiers(column.type))
      .join();
  return replacedIf(typesOf(before, from) !== typesOf(after, to) || typesOf(after, to).includes('.'));
}

function attach(item: TableConstraint, plan: Plan): DiffAction[] {
  const { table, constraint } = item;
  const original = hasIndex(constraint) && originalOf(item, parentsOf(table), plan.to);
  const parentIndex = original ? objectId(original.table.schema, original.constraint.name) : constraint.parentIndex;
  return parentIndex === undefined ? [] : attachIndex(table, keyOf(item), constraint.name, parentIndex, plan);
}

/** PostgreSQL names a partition's copy of a foreign key after the original, unless it adopts one that is there. */
function nameCopy(item: TableConstraint, plan: Plan): DiffAction[] {
  const { table, constraint } = item;
  const original = originalOf(item, parentsOf(table), plan.to);
  if (!original || original.constraint.inherited) return [];
  const { name, definition } = original.constraint;
  const old = plan.isNew(tableKey(table.id)) ? [] : (plan.from.tables.get(table.id)?.constraints ?? []);
  const isUnpredictable =
    [...table.constraints, ...old].some((each) => each.name === name) ||
    old.some((each) => each.definition === definition);
  if (isUnpredictable) return [];
  const sql = `${alterTable(table)} RENAME CONSTRAINT ${quoteIdent(name)} TO ${quoteIdent(constraint.name)}`;
  return [sqlAction('renameObject', sql, { needs: [linkKey(table.id, original.table.id)] })];
}

function create(item: TableConstraint, plan: Plan): DiffAction[] {
  const { table, constraint } = item;
  if (hasIndex(constraint)) return [...addKey(table, constraint, plan), ...attach(item, plan)];
  if (constraint.type === 'foreign_key')
    return constraint.inherited ? nameCopy(item, plan) : addForeignKey(table, constraint, plan);
  const original = originalOf(item, propagatingParents(table, plan), plan.to);
  if (original && (constraint.inherited || plan.isNew(keyOf(original)))) return [];
  return addCheck(table, constraint, plan);
}

function alter(before: TableConstraint, after: TableConstraint, plan: Plan): DiffAction[] {
  if (after.constraint.parentIndex !== before.constraint.parentIndex) return attach(after, plan);
  if (after.constraint.inherited) return before.constraint.inherited ? [] : attach(after, plan);
  return before.constraint.notValid && !after.constraint.notValid
    ? [validate(after.table, after.constraint, plan)]
    : [];
}

function drop(item: TableConstraint, plan: Plan): DiffAction[] {
  const { table, constraint } = item;
  const original = originalOf(item, parentsAtDrop(table, plan), plan.from);
  const name = relationName(objectId(table.schema, constraint.name));
  if (original && constraint.inherited) return droppedWithParent(keyOf(original), name);
  if (constraint.parentIndex !== undefined && parentsAtDrop(table, plan).length > 0)
    return droppedWithParent(plan.from.indexKey(constraint.parentIndex), name);
  const sql = `${alterTable(table)} DROP CONSTRAINT ${quoteIdent(constraint.name)}`;
  // A child's own copy of a check can go only after the parent's.
  return [sqlAction('dropConstraint', sql, { awaits: original ? [keyOf(original)] : [] })];
}

export const constraints = defineKind<TableConstraint>({
  phase: 'constraint',
  separable: true,
  list: ({ graph }) => graph.tables.flatMap((table) => table.constraints.map((constraint) => ({ table, constraint }))),
  info: (item, side) => ({
    key: keyOf(item),
    id: `${item.table.id}.${item.constraint.name}`,
    table: item.table.id,
    parent: tableKey(item.table.id),
    dependsOn: dependenciesOf(item, side),
    names: namesOf(item),
  }),
  access: ({ table, constraint }) => ({
    target: `CONSTRAINT ${quoteIdent(constraint.name)} ON ${qualifiedName(table)}`,
    comment: constraint.comment,
  }),
  canInline: ({ table, constraint }, plan) =>
    constraint.type !== 'foreign_key' &&
    !constraint.notValid &&
    !(constraint.inherited && isNewChild(table, plan)) &&
    !duplicatesAnotherKey({ table, constraint }) &&
    !(hasIndex(constraint) && isIncomplete(table, constraint.name, plan.to)),
  compare: ({ table: old, constraint: before }, { table, constraint: after }, { from, to }) =>
    replacedIf(
      before.definition !== after.definition ||
        (!before.notValid && after.notValid === true && !after.inherited) ||
        (hasIndex(after) && losesMember(old, table, after.name, from, to)),
    ),
  react: (event, dependency, before, after, { from, to }) => react(event, dependency, before, after, from, to),
  create,
  alter,
  drop,
});
