import { type Constraint, objectId, qualifiedName, quoteIdent, type Table, withoutModifiers } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { hasIndex, type IndexedGraph, parentsOf } from '../indexed-graph.js';
import { columnKey, constraintKey, notNullKey, relationName, tableKey } from '../keys.js';
import { type ChangeType, type DependencyEvent, defineKind, type Plan, replacedIf } from '../object-kind.js';
import { mayPrintDifferently } from '../reprintable.js';
import { addCheck, addForeignKey, addKey, validate } from './add-constraint.js';
import { alterTable, isNewChild, keptParents, propagatingParents } from './hierarchy.js';
import { attachIndex, droppedWithParent } from './indexes.js';

export interface TableConstraint {
  table: Table;
  constraint: Constraint;
}

const keyOf = ({ table, constraint }: TableConstraint): Key => constraintKey(table.id, constraint.name);

/** The parent's constraint of which this one is a copy. A partition's key has a name of its own. */
function originalOf(
  { constraint }: TableConstraint,
  parents: readonly string[],
  side: IndexedGraph,
): TableConstraint | undefined {
  for (const table of parents.flatMap((id) => side.tables.get(id) ?? [])) {
    const original = table.constraints.find(({ name, type, definition }) =>
      type === 'check'
        ? name === constraint.name && !definition.endsWith('NO INHERIT')
        : constraint.inherited && definition === constraint.definition,
    );
    if (original) return { table, constraint: original };
  }
  return undefined;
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
  if (event !== 'converted') return 'replaced';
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
  const original = hasIndex(item.constraint) && originalOf(item, keptParents(item.table, plan), plan.to);
  return original
    ? attachIndex(item.table, keyOf(item), item.constraint.name, original.constraint.name, keyOf(original), plan)
    : [];
}

function create(item: TableConstraint, plan: Plan): DiffAction[] {
  const { table, constraint } = item;
  if (hasIndex(constraint)) return [...addKey(table, constraint, plan), ...attach(item, plan)];
  if (constraint.type === 'foreign_key') return constraint.inherited ? [] : addForeignKey(table, constraint, plan);
  const original = originalOf(item, propagatingParents(table, plan), plan.to);
  if (original && (constraint.inherited || plan.isNew(keyOf(original)))) return [];
  return addCheck(table, constraint, plan);
}

function alter(before: TableConstraint, after: TableConstraint, plan: Plan): DiffAction[] {
  if (after.constraint.inherited) return before.constraint.inherited ? [] : attach(after, plan);
  return before.constraint.notValid && !after.constraint.notValid
    ? [validate(after.table, after.constraint, plan)]
    : [];
}

function drop(item: TableConstraint, plan: Plan): DiffAction[] {
  const { table, constraint } = item;
  const original = originalOf(item, keptParents(table, plan), plan.from);
  if (original && constraint.inherited)
    return droppedWithParent(keyOf(original), relationName(objectId(table.schema, constraint.name)));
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
    constraint.type !== 'foreign_key' && !constraint.notValid && !(constraint.inherited && isNewChild(table, plan)),
  compare: ({ constraint: before }, { constraint: after }) =>
    replacedIf(
      before.definition !== after.definition || (!before.notValid && after.notValid === true && !after.inherited),
    ),
  react: (event, dependency, before, after, { from, to }) => react(event, dependency, before, after, from, to),
  create,
  alter,
  drop,
});
