import { objectId, qualifiedName, type Table } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { differs } from '../collections.js';
import { parentsOf } from '../indexed-graph.js';
import {
  boundsKey,
  columnKey,
  constraintKey,
  defaultKey,
  hierarchyKey,
  linkKey,
  notNullKey,
  tableKey,
  validKey,
} from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { alterTable, hasRows, isNewChild, keptParents } from './hierarchy.js';
import { isIncomplete } from './partitioned-indexes.js';

interface Link {
  child: Table;
  parent: string;
}

/** All that has to match between a parent and a child that joins it. */
export function shapeKeys(table: Table | undefined, isLeftOut: (name: string) => boolean = () => false): Key[] {
  if (!table) return [];
  const { id, schema, columns, constraints, indexes } = table;
  return [
    ...columns.flatMap(({ name }) => [columnKey(id, name), notNullKey(id, name)]),
    ...constraints
      .filter(({ type, name }) => type !== 'foreign_key' && !isLeftOut(name))
      .map(({ name }) => constraintKey(id, name)),
    ...indexes.filter(({ name }) => !isLeftOut(name)).map(({ name }) => `index:${objectId(schema, name)}`),
  ];
}

/** What CREATE TABLE … INHERITS waits for, since it copies the parents as they are then. */
export function inheritanceOrder(table: Table, plan: Plan): DiffAction {
  const parents = table.inherits ?? [];
  const defaultsOf = (parent?: Table): Key[] => parent?.columns.map(({ name }) => defaultKey(parent.id, name)) ?? [];
  const [needs = [], awaits = []] = [plan.to, plan.from].map((side) =>
    parents
      .flatMap((id) => [...shapeKeys(side.tables.get(id)), ...defaultsOf(side.tables.get(id))])
      .filter((key) => !key.startsWith('index:')),
  );
  return { needs, awaits };
}

/** A constraint that an ancestor drops stays on the parent until then, and a new child would have to match it. */
function withAncestors(id: string, plan: Plan): string[] {
  const table = plan.from.tables.get(id);
  return [id, ...(table ? keptParents(table, plan) : []).flatMap((parent) => withAncestors(parent, plan))];
}

function create({ child, parent }: Link, plan: Plan): DiffAction[] {
  const shapeOf = (table: Table | undefined): Key[] =>
    table ? shapeKeys(table, (name) => isIncomplete(table, name, plan.to)) : [];
  const order: DiffAction = {
    needs: [
      ...shapeOf(child),
      ...shapeOf(child).map(validKey),
      ...shapeOf(plan.to.tables.get(parent)),
      boundsKey(child.id),
    ],
    awaits: [child.id, ...withAncestors(parent, plan)].flatMap((id) => [
      hierarchyKey(id),
      ...shapeKeys(plan.from.tables.get(id)),
    ]),
  };
  if (!child.partitionOf)
    return [sqlAction('alterTable', `${alterTable(child)} INHERIT ${plan.to.nameOf(parent)}`, order)];
  const sql = `ALTER TABLE ${plan.to.nameOf(parent)} ATTACH PARTITION ${qualifiedName(child)} ${child.partitionOf.bound}`;
  // A default partition is searched for rows that belong in the new one.
  const scans =
    hasRows(child, plan) || plan.from.children.get(parent)?.some(({ partitionOf }) => partitionOf?.bound === 'DEFAULT');
  return [
    sqlAction('attachPartition', sql, { ...order, ...(scans && { reasons: ['SCANS_TABLE', 'MAY_FAIL_ON_ROWS'] }) }),
  ];
}

function drop({ child, parent }: Link, plan: Plan): DiffAction[] {
  const removes = [hierarchyKey(child.id), hierarchyKey(parent)];
  const name = plan.from.nameOf(parent);
  if (!child.partitionOf) return [sqlAction('detachPartition', `${alterTable(child)} NO INHERIT ${name}`, { removes })];
  return [sqlAction('detachPartition', `ALTER TABLE ${name} DETACH PARTITION ${qualifiedName(child)}`, { removes })];
}

/** Partitions and inheritance. A partition is made as a table of its own and attached, which locks its parent least. */
export const inheritanceLinks = defineKind<Link>({
  phase: 'index',
  list: ({ graph }) => graph.tables.flatMap((child) => parentsOf(child).map((parent) => ({ child, parent }))),
  info: ({ child, parent }) => ({
    key: linkKey(child.id, parent),
    id: child.id,
    table: child.id,
    parent: tableKey(child.id),
    dependsOn: [tableKey(child.id), tableKey(parent)],
    names: child.partitionOf ? [boundsKey(parent)] : [],
  }),
  canInline: ({ child }, plan) => isNewChild(child, plan),
  compare: ({ child: before }, { child: after }) => replacedIf(differs(before.partitionOf, after.partitionOf)),
  create,
  drop,
});
