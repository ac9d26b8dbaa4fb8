import { objectId, qualifiedName, quoteIdent, type SchemaGraph, type Sequence } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import { append, byId } from '../collections.js';
import { IndexedGraph } from '../indexed-graph.js';
import { relationName } from '../keys.js';
import { dependantsIn, type QualifiedName, relationSpellings, replaceTokens } from './rewrite.js';

export type SequenceRename = [before: QualifiedName, after: QualifiedName];

/** By sequence id: the columns whose defaults draw from it. */
function usersOf({ tables }: SchemaGraph): Map<string, string[]> {
  const users = new Map<string, string[]>();
  for (const table of tables) {
    for (const { name, dependsOn = [] } of table.columns)
      for (const { kind, id } of dependsOn) if (kind === 'sequence') append(users, id, `${table.id}.${name}`);
  }
  return users;
}

type Trait = (sequence: Sequence, users: string[] | undefined) => string | false | undefined;

/** What shows a new sequence to be an old one under another name, from the strongest evidence down. */
const TRAITS: readonly Trait[] = [
  ({ ownedBy }) => ownedBy && `${ownedBy.table}.${ownedBy.column}`,
  (_sequence, users) => users?.toSorted().join(),
  ({ name }, users) => !users && name,
  // A wrong match here only skips numbers, while a missed one would give them out again.
  ({ schema, type, start, increment, min, max, cycle }, users) =>
    !users && [schema, type, start, increment, min, max, cycle].join(),
];

/** Pairs the sequences that only one side has, where exactly one on each side has a trait. */
export function findSequenceRenames(before: SchemaGraph, after: SchemaGraph): SequenceRename[] {
  const onlyIn = ({ sequences }: SchemaGraph, other: SchemaGraph): Set<Sequence> => {
    const ids = byId(other.sequences);
    return new Set(sequences.filter(({ id }) => !ids.has(id)));
  };
  const [removed, added] = [onlyIn(before, after), onlyIn(after, before)];
  if (removed.size === 0 || added.size === 0) return [];
  const [oldUsers, newUsers, { takenNames }] = [usersOf(before), usersOf(after), new IndexedGraph(before)];
  const isFree = (schema: string, name: string): boolean => !takenNames.has(relationName(objectId(schema, name)));
  const found: SequenceRename[] = [];
  for (const trait of TRAITS) {
    const group = (sequences: Set<Sequence>, users: Map<string, string[]>): Map<string, Sequence[]> => {
      const groups = new Map<string, Sequence[]>();
      for (const sequence of sequences) {
        const value = trait(sequence, users.get(sequence.id));
        if (value) append(groups, value, sequence);
      }
      return groups;
    };
    const candidates = group(added, newUsers);
    for (const [value, [old, ...rivals]] of group(removed, oldUsers)) {
      const [next, ...others] = candidates.get(value) ?? [];
      if (!old || !next || rivals.length + others.length > 0 || !isFree(next.schema, next.name)) continue;
      // An owned sequence changes schema only with its table.
      if (old.schema !== next.schema && (old.ownedBy || (old.name !== next.name && !isFree(next.schema, old.name))))
        continue;
      found.push([{ schema: old.schema, name: old.name }, next]);
      removed.delete(old);
      added.delete(next);
    }
  }
  return found;
}

/** Gives sequences their new names in `graph`, and in the defaults that use them. */
export function respellSequences(graph: SchemaGraph, renames: readonly SequenceRename[]): void {
  const names = new Map(renames.map(([{ schema, name }, next]) => [objectId(schema, name), next]));
  const spellings = new Map(renames.flatMap(([old, next]) => relationSpellings(old, next)));
  for (const sequence of graph.sequences) {
    const { schema, name } = names.get(sequence.id) ?? sequence;
    Object.assign(sequence, { schema, name, id: objectId(schema, name) });
  }
  for (const column of graph.tables.flatMap(({ columns }) => columns))
    if (column.default) column.default = replaceTokens(column.default, spellings);
  for (const dependency of dependantsIn(graph).flatMap(({ dependsOn = [] }) => dependsOn)) {
    const next = dependency.kind === 'sequence' && names.get(dependency.id);
    if (next) dependency.id = objectId(next.schema, next.name);
  }
}

/** Changes `graph` as the statements that it gives would change the database. */
export function renameSequences(graph: SchemaGraph, renames: readonly SequenceRename[]): MigrationOp[] {
  if (renames.length === 0) return [];
  const sequences = byId(graph.sequences);
  respellSequences(graph, renames);
  return renames.flatMap(([old, { schema, name }]) => {
    const id = objectId(old.schema, old.name);
    const table = sequences.get(id)?.ownedBy?.table;
    return [
      ...(old.schema === schema ? [] : [`ALTER SEQUENCE ${qualifiedName(old)} SET SCHEMA ${quoteIdent(schema)}`]),
      ...(old.name === name
        ? []
        : [`ALTER SEQUENCE ${qualifiedName({ schema, name: old.name })} RENAME TO ${quoteIdent(name)}`]),
    ].map(
      (sql): MigrationOp => ({
        kind: 'renameObject',
        objectId: id,
        ...(table && { table }),
        sql,
        reasons: [table ? 'ALTERS_OBJECT' : 'RENAMES_OBJECT'],
      }),
    );
  });
}
