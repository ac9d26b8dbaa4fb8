import { objectId, qualifiedName, quoteLiteral, type SchemaGraph } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import type { Rename } from './rename.js';
import { renameColumns } from './rename-columns.js';
import { findPartRenames, renameParts } from './rename-parts.js';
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
  const parts = findPartRenames(graph, after);
  if (parts.length > 0 && graph === before) graph = unshared(before);
  return { graph, ops: [...approved, ...renameParts(graph, parts)] };
}
