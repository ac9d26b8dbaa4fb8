import { objectId, qualifiedName, quoteIdent, quoteLiteral, type SchemaGraph } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import { byId } from '../collections.js';
import type { Rename } from './rename.js';
import { renameColumns } from './rename-columns.js';
import { findPartRenames, renameParts } from './rename-parts.js';
import { findSequenceRenames, renameSequences } from './rename-sequences.js';
import { renameTables } from './rename-tables.js';

export * from './rename.js';

function renameLabel(graph: SchemaGraph, { schema, parent: name = '', from, to }: Rename): MigrationOp {
  const id = objectId(schema, name);
  const type = graph.types.find((candidate) => candidate.id === id);
  if (type?.kind === 'enum') type.labels = type.labels.map((label) => (label === from ? to : label));
  const sql = `ALTER TYPE ${qualifiedName({ schema, name })} RENAME VALUE ${quoteLiteral(from)} TO ${quoteLiteral(to)}`;
  return { kind: 'renameEnumValue', objectId: id, sql, reasons: ['RENAMES_OBJECT'] };
}

/** Introspection shares one object among all that have the same dependency, and each must be renamed only once. */
const unshared = (graph: SchemaGraph): SchemaGraph => JSON.parse(JSON.stringify(graph));

/** Renames run ahead of the rest of the plan, so a schema that something moves into is created with them. */
function createSchemas(graph: SchemaGraph, names: readonly string[]): MigrationOp[] {
  const [owner, existing] = [graph.migrationRole, byId(graph.schemas)];
  const defaults = graph.defaultPrivileges.find(({ role, on }) => role === owner && on === 'schemas');
  return [...new Set(names)]
    .filter((name) => !existing.has(name))
    .map((name) => {
      graph.schemas.push({ id: name, name, owner, grants: defaults?.grants ?? [] });
      return {
        kind: 'createSchema',
        objectId: name,
        sql: `CREATE SCHEMA ${quoteIdent(name)}`,
        reasons: ['CREATES_OBJECT'],
      };
    });
}

/** The statements that rename, and the schema as it is after them. */
export function applyRenames(
  before: SchemaGraph,
  after: SchemaGraph,
  renames: readonly Rename[],
): { graph: SchemaGraph; ops: MigrationOp[] } {
  let graph = renames.length > 0 ? unshared(before) : before;
  const ofKind = (kind: Rename['kind']): Rename[] => renames.filter((rename) => rename.kind === kind);
  const approved = [
    ...ofKind('label').map((rename) => renameLabel(graph, rename)),
    ...renameColumns(graph, ofKind('column')),
    ...renameTables(graph, ofKind('table')),
  ];
  const [parts, sequences] = [findPartRenames(graph, after), findSequenceRenames(graph, after)];
  if (parts.length + sequences.length > 0 && graph === before) graph = unshared(before);
  const destinations = [
    ...renames.flatMap(({ toSchema }) => toSchema ?? []),
    ...sequences.map(([, { schema }]) => schema),
  ];
  const wanted = byId(after.schemas);
  const schemas = createSchemas(
    graph,
    destinations.filter((name) => wanted.has(name)),
  );
  return { graph, ops: [...schemas, ...approved, ...renameParts(graph, parts), ...renameSequences(graph, sequences)] };
}
