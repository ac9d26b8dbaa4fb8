import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { constraintKey, mentionKey, relationName, schemaKey, tableKey, typeName } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { foreignOptions, indented, namesIn, withOptions, words } from '../sql-text.js';
import { ownedAccess } from './access.js';
import { constraintSql } from './add-constraint.js';
import { columnSql } from './column-definition.js';
import { inheritanceOrder } from './inheritance.js';
import { carriesRows, restoreRows, saveRows } from './table-rebuild.js';
import { rlsActions, storageActions } from './table-settings.js';

const keywordOf = ({ kind }: Table): string => (kind === 'foreign' ? 'FOREIGN TABLE' : 'TABLE');

function keyColumns({ partitionKey, columns }: Table): Table['columns'] {
  if (partitionKey === undefined) return [];
  const names = namesIn(partitionKey);
  return columns.filter(({ name }) => names.has(name));
}

/** What no ALTER TABLE can change. */
function fixedPart(table: Table): string {
  const key = keyColumns(table).map(({ type, collation }) => [type, collation]);
  const typed = table.ofType && [table.ofType, table.columns.map(({ name, type }) => [name, type])];
  return JSON.stringify([table.kind, table.partitionKey, key, table.foreignServer, typed]);
}

function createSql(table: Table, plan: Plan): string {
  const columns = table.columns.filter((column) => !(table.inherits && column.inherited));
  const elements = [
    ...columns.map((column) => columnSql(table, column, plan, !table.ofType)),
    ...table.constraints.filter(({ name }) => plan.isInline(constraintKey(table.id, name))).map(constraintSql),
  ];
  return words(
    'CREATE',
    table.unlogged && 'UNLOGGED',
    keywordOf(table),
    qualifiedName(table),
    table.ofType && `OF ${table.ofType}`,
    indented(elements),
    table.inherits && `INHERITS (${table.inherits.map((id) => plan.to.nameOf(id)).join(', ')})`,
    table.partitionKey && `PARTITION BY ${table.partitionKey}`,
    table.accessMethod && `USING ${quoteIdent(table.accessMethod)}`,
    table.foreignServer
      ? words('SERVER', quoteIdent(table.foreignServer), foreignOptions(table.options))
      : withOptions(table.options),
    table.tablespace && `TABLESPACE ${quoteIdent(table.tablespace)}`,
  );
}

/** A partition depends on its parent through its link, but is rebuilt with it. */
function dependenciesOf(table: Table, side: IndexedGraph): Key[] {
  return [
    schemaKey(table.schema),
    ...side.keysOf(table.dependsOn?.filter(({ kind }) => kind !== 'table')),
    ...keyColumns(table).flatMap(({ type }) => side.keysOfType(type)),
    ...(table.partitionOf ? [tableKey(table.partitionOf.table)] : []),
  ];
}

function drop(table: Table, plan: Plan): DiffAction[] {
  const sql = `DROP ${keywordOf(table)} ${qualifiedName(table)}`;
  const losesRows = table.kind !== 'foreign' && !plan.to.tables.has(table.id);
  const loss: DiffAction = losesRows
    ? { reasons: ['DROPS_TABLE'], irreversible: 'the table would come back empty' }
    : { reasons: [table.kind === 'foreign' ? 'DROPS_OBJECT' : 'DROPS_TABLE'] };
  // PostgreSQL will not drop a partition while a foreign key points at its parent.
  const parent = table.partitionOf?.table ?? '';
  const isReferenced = plan.from.referrers.has(parent) && !plan.isGone(tableKey(parent));
  const referrers = plan.from.referrers.get(parent) ?? [];
  const awaits = referrers.flatMap(({ id, constraints }) =>
    id === parent
      ? []
      : constraints.filter(({ references }) => references?.table === parent).map(({ name }) => constraintKey(id, name)),
  );
  // Once detached, it would keep its copies of the parent's foreign keys.
  const inheritedKeys = (plan.from.tables.get(parent)?.constraints ?? []).flatMap(({ name, references }) =>
    references ? constraintKey(parent, name) : [],
  );
  return [
    ...(carriesRows(table.id, plan) ? saveRows(table, plan) : []),
    ...(isReferenced
      ? [
          sqlAction(
            'detachPartition',
            `ALTER TABLE ${plan.from.nameOf(parent)} DETACH PARTITION ${qualifiedName(table)}`,
            { awaits: [...awaits, ...inheritedKeys] },
          ),
        ]
      : []),
    sqlAction('dropTable', sql, { main: true, phase: 'dropData', awaits, ...loss }),
  ];
}

export const tables = defineKind<Table>({
  phase: 'table',
  holdsValues: true,
  list: ({ graph }) => graph.tables,
  info: (table, side) => ({
    key: tableKey(table.id),
    id: table.id,
    table: table.id,
    dependsOn: dependenciesOf(table, side),
    names: [relationName(table.id), typeName(table.id)],
    mention: mentionKey('relation', table.name),
  }),
  access: (table) => ({
    ...ownedAccess(table, qualifiedName(table), keywordOf(table), 'TABLE'),
    columns: { id: table.id, relation: qualifiedName(table), list: table.columns },
  }),
  compare: (before, after) => replacedIf(fixedPart(before) !== fixedPart(after)),
  react: (event, dependency, _before, after) =>
    replacedIf(
      event === 'removed' &&
        (!dependency.startsWith('table:') || dependency === tableKey(after.partitionOf?.table ?? '')),
    ),
  create: (table, plan) => [
    sqlAction('createTable', createSql(table, plan), inheritanceOrder(table, plan)),
    ...(carriesRows(table.id, plan) ? restoreRows(table, plan) : []),
    ...rlsActions({}, table),
  ],
  alter: (before, after, plan) => [...storageActions(before, after, plan), ...rlsActions(before, after)],
  drop,
});
