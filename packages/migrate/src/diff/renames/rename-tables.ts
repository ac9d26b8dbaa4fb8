import { memberId, objectId, qualifiedName, quoteIdent, routineId, type SchemaGraph, tableIdOf } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import type { Rename } from './rename.js';
import { respellSequences, type SequenceRename } from './rename-sequences.js';
import { dependantsIn, keepNotNullName, type QualifiedName, relationSpellings, replaceTokens } from './rewrite.js';

const targetOf = ({ schema, toSchema = schema, to }: Rename): QualifiedName => ({ schema: toSchema, name: to });

function statementsFor(rename: Rename, taken: ReadonlySet<string>): string[] {
  const { schema, from, to, toSchema = schema } = rename;
  const move = (name: string): string =>
    `ALTER TABLE ${qualifiedName({ schema, name })} SET SCHEMA ${quoteIdent(toSchema)}`;
  const renameIn = (home: string): string =>
    `ALTER TABLE ${qualifiedName({ schema: home, name: from })} RENAME TO ${quoteIdent(to)}`;
  if (toSchema === schema) return [renameIn(schema)];
  if (from === to) return [move(from)];
  return taken.has(objectId(toSchema, from)) ? [renameIn(schema), move(to)] : [move(from), renameIn(toSchema)];
}

/** Changes `graph` as the statements that it gives would change the database. */
export function renameTables(graph: SchemaGraph, renames: readonly Rename[]): MigrationOp[] {
  if (renames.length === 0) return [];
  const taken = new Set([...graph.tables, ...graph.views, ...graph.sequences].map(({ id }) => id));
  const targets = new Map(renames.map((rename) => [objectId(rename.schema, rename.from), targetOf(rename)]));
  const spellings = new Map(
    renames.flatMap((rename) => relationSpellings({ schema: rename.schema, name: rename.from }, targetOf(rename))),
  );
  const idOf = (id: string): string => {
    const target = targets.get(id);
    return target ? objectId(target.schema, target.name) : id;
  };
  const rewritten = (sql: string): string => replaceTokens(sql, spellings);

  // A table takes its indexes and owned sequences along to another schema.
  const memberIds = new Map<string, string>();
  const movedSequences = graph.sequences.flatMap(({ schema, name, ownedBy }): SequenceRename[] => {
    const target = targets.get(ownedBy?.table ?? '');
    return target
      ? [
          [
            { schema, name },
            { schema: target.schema, name },
          ],
        ]
      : [];
  });
  respellSequences(graph, movedSequences);
  for (const table of graph.tables) {
    const target = targets.get(table.id) ?? { schema: table.schema, name: table.name };
    for (const constraint of table.constraints) {
      memberIds.set(`${table.id}.${constraint.name}`, `${idOf(table.id)}.${constraint.name}`);
      if (constraint.references) constraint.references.table = idOf(constraint.references.table);
    }
    for (const part of [...table.constraints, ...table.indexes]) {
      part.definition = rewritten(part.definition);
      if (target.schema !== table.schema)
        memberIds.set(objectId(table.schema, part.name), objectId(target.schema, part.name));
    }
    for (const column of table.columns) {
      column.type = rewritten(column.type);
      keepNotNullName(graph, column, [table.name, column.name], [target.name, column.name]);
    }
    if (table.partitionOf) table.partitionOf.table = idOf(table.partitionOf.table);
    if (table.inherits) table.inherits = table.inherits.map(idOf);
    Object.assign(table, { ...target, id: idOf(table.id) });
  }
  for (const { indexes, constraints } of graph.tables) {
    for (const index of indexes) if (index.parent) index.parent = memberIds.get(index.parent) ?? index.parent;
    for (const key of constraints)
      if (key.parentIndex) key.parentIndex = memberIds.get(key.parentIndex) ?? key.parentIndex;
  }
  for (const member of [...graph.policies, ...graph.triggers]) {
    const { schema, name } = targets.get(tableIdOf(member)) ?? { schema: member.schema, name: member.table };
    Object.assign(member, { schema, table: name, id: memberId(schema, name, member.name) });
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
    Object.assign(member, targets.get(objectId(member.schema, member.name)));
  }
  for (const dependency of dependantsIn(graph).flatMap(({ dependsOn = [] }) => dependsOn)) {
    dependency.id = dependency.kind === 'table' ? idOf(dependency.id) : (memberIds.get(dependency.id) ?? dependency.id);
  }
  return renames.flatMap((rename) => {
    const id = objectId(rename.schema, rename.from);
    return statementsFor(rename, taken).map(
      (sql): MigrationOp => ({ kind: 'renameTable', objectId: id, table: idOf(id), sql, reasons: ['RENAMES_OBJECT'] }),
    );
  });
}
