import { objectId, quoteIdent, type SchemaGraph, tableIdOf } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import { IndexedGraph } from '../indexed-graph.js';
import type { Rename } from './rename.js';
import { columnSpellings, dependantsIn, keepNotNullName, replaceTokens } from './rewrite.js';

type Names = ReadonlyMap<string, string>;

/** Changes `graph` as the statements that it gives would change the database. */
export function renameColumns(graph: SchemaGraph, renames: readonly Rename[]): MigrationOp[] {
  if (renames.length === 0) return [];
  const side = new IndexedGraph(graph);
  const byTable = new Map<string, Map<string, string>>();
  const ops = renames.map(({ schema, parent = '', from, to }): MigrationOp => {
    const id = objectId(schema, parent);
    const table = side.tables.get(id);
    for (const member of table ? side.withDescendants(table) : [])
      byTable.set(member.id, (byTable.get(member.id) ?? new Map()).set(from, to));
    const sql = `ALTER TABLE ${side.nameOf(id)} RENAME COLUMN ${quoteIdent(from)} TO ${quoteIdent(to)}`;
    return { kind: 'renameColumn', objectId: `${id}.${from}`, table: id, sql, reasons: ['RENAMES_OBJECT'] };
  });
  const namesOf = (table = ''): Names => byTable.get(table) ?? new Map();
  const renamed = (table: string | undefined, name: string): string => namesOf(table).get(name) ?? name;
  const rewritten = (table: string | undefined, sql: string, prefixes?: string[]): string =>
    byTable.has(table ?? '') ? replaceTokens(sql, columnSpellings(namesOf(table), prefixes)) : sql;

  for (const table of graph.tables) {
    const { id } = table;
    for (const column of table.columns) {
      keepNotNullName(graph, column, [table.name, column.name], [table.name, renamed(id, column.name)]);
      column.name = renamed(id, column.name);
      if (column.generated) column.generated = rewritten(id, column.generated);
    }
    if (table.partitionKey) table.partitionKey = rewritten(id, table.partitionKey);
    for (const index of table.indexes) {
      index.definition = index.definition.replace(/ USING .*/s, (keys) => rewritten(id, keys));
      index.columns = index.columns.map((name) => renamed(id, name));
    }
    for (const constraint of table.constraints) {
      const { references } = constraint;
      const [own = '', target = '', rest = ''] = references
        ? constraint.definition.split(/( REFERENCES .*?\))/s)
        : [constraint.definition];
      constraint.definition = rewritten(id, own) + rewritten(references?.table, target) + rewritten(id, rest);
      constraint.columns = constraint.columns.map((name) => renamed(id, name));
      if (references) references.columns = references.columns.map((name) => renamed(references.table, name));
    }
  }
  for (const trigger of graph.triggers) {
    trigger.definition = trigger.definition.replace(/ (BEFORE|AFTER) .*/s, (rest) =>
      rewritten(tableIdOf(trigger), rest, ['', 'new.', 'old.']),
    );
  }
  for (const { ownedBy } of graph.sequences) if (ownedBy) ownedBy.column = renamed(ownedBy.table, ownedBy.column);
  for (const dependency of dependantsIn(graph).flatMap(({ dependsOn = [] }) => dependsOn)) {
    if (dependency.kind === 'table' && dependency.column) dependency.column = renamed(dependency.id, dependency.column);
  }
  return ops;
}
