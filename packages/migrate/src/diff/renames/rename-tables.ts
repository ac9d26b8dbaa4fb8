import { memberId, objectId, qualifiedName, quoteIdent, routineId, type SchemaGraph, tableIdOf } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import type { Rename } from './rename.js';
import { dependantsIn, relationSpellings, replaceTokens } from './rewrite.js';

/** Changes `graph` as the statements that it gives would change the database. */
export function renameTables(graph: SchemaGraph, renames: readonly Rename[]): MigrationOp[] {
  if (renames.length === 0) return [];
  const names = new Map(renames.map(({ schema, from, to }) => [objectId(schema, from), to]));
  const ids = new Map(renames.map(({ schema, from, to }) => [objectId(schema, from), objectId(schema, to)]));
  const spellings = new Map(renames.flatMap(({ schema, from, to }) => relationSpellings(schema, from, to)));
  const idOf = (id: string): string => ids.get(id) ?? id;
  const rewritten = (sql: string): string => replaceTokens(sql, spellings);

  const memberIds = new Map<string, string>();
  for (const table of graph.tables) {
    for (const constraint of table.constraints) {
      memberIds.set(`${table.id}.${constraint.name}`, `${idOf(table.id)}.${constraint.name}`);
      if (constraint.references) constraint.references.table = idOf(constraint.references.table);
    }
    for (const part of [...table.constraints, ...table.indexes]) part.definition = rewritten(part.definition);
    for (const column of table.columns) column.type = rewritten(column.type);
    if (table.partitionOf) table.partitionOf.table = idOf(table.partitionOf.table);
    if (table.inherits) table.inherits = table.inherits.map(idOf);
    Object.assign(table, { name: names.get(table.id) ?? table.name, id: idOf(table.id) });
  }
  for (const member of [...graph.policies, ...graph.triggers]) {
    member.table = names.get(tableIdOf(member)) ?? member.table;
    member.id = memberId(member.schema, member.table, member.name);
  }
  for (const trigger of graph.triggers) trigger.definition = rewritten(trigger.definition);
  for (const routine of graph.functions) {
    for (const argument of routine.args) argument.type = rewritten(argument.type);
    const id = routineId(routine.schema, routine.name, routine.args);
    memberIds.set(routine.id, id);
    Object.assign(routine, { id, returns: rewritten(routine.returns) });
  }
  for (const other of graph.others) {
    if (other.kind === 'RULE') Object.assign(other, { id: rewritten(other.id), identity: rewritten(other.identity) });
  }
  for (const { ownedBy } of graph.sequences) if (ownedBy) ownedBy.table = idOf(ownedBy.table);
  for (const member of graph.publications.flatMap(({ tables }) => tables)) {
    member.name = names.get(objectId(member.schema, member.name)) ?? member.name;
  }
  for (const dependency of dependantsIn(graph).flatMap(({ dependsOn = [] }) => dependsOn)) {
    dependency.id = dependency.kind === 'table' ? idOf(dependency.id) : (memberIds.get(dependency.id) ?? dependency.id);
  }
  return renames.map(({ schema, from, to }) => ({
    kind: 'renameTable',
    objectId: objectId(schema, from),
    table: objectId(schema, to),
    sql: `ALTER TABLE ${qualifiedName({ schema, name: from })} RENAME TO ${quoteIdent(to)}`,
    reasons: ['RENAMES_OBJECT'],
  }));
}
