import { planChanges } from '@sbtools/migrate/diff';
import { type MigrationOp, opToSql } from '@sbtools/migrate/operations';
import { type Profile, type SchemaGraph, schemaGraph, sortedBy, tableIdOf } from '@sbtools/schema';

export interface SchemaFile {
  /** From the folder of the declared schema. */
  name: string;
  sql: string;
}

// These sort first, because default privileges must be set before the objects that they apply to are made.
const SCHEMAS_FILE = '00_schemas.sql';
const EXTENSIONS_FILE = '01_extensions.sql';

/** Names that differ only in case or punctuation share a file, so that the folder works on every file system. */
const slug = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_-]+/gu, '_')
    .replace(/^(\d|(con|prn|aux|nul|com\d|lpt\d|node_modules)$)/, '_$1');

/** The file of each object, by its id. What belongs to a table or a view goes with it, and overloads go together. */
function filesById(graph: SchemaGraph): Map<string, string> {
  const files = new Map<string, string>();
  for (const kind of ['types', 'sequences', 'functions', 'views', 'tables'] as const)
    for (const { id, schema, name } of graph[kind]) files.set(id, `${slug(schema)}/${kind}/${slug(name)}.sql`);
  for (const member of [...graph.policies, ...graph.triggers]) {
    // The table can be the platform's, such as storage.objects.
    const file = files.get(tableIdOf(member)) ?? `${slug(member.schema)}/tables/${slug(member.table)}.sql`;
    files.set(member.id, file).set(tableIdOf(member), file);
  }
  for (const { id, ownedBy } of graph.sequences) {
    const file = ownedBy && files.get(ownedBy.table);
    if (file) files.set(id, file);
  }
  for (const { id } of graph.extensions) files.set(id, EXTENSIONS_FILE);
  for (const { id } of graph.publications) files.set(id, 'publications.sql');
  return files;
}

/** The statements that turn `empty` into `graph`, sorted into files. */
export function schemaFiles(
  empty: SchemaGraph,
  graph: SchemaGraph,
  profile: Profile,
): { files: SchemaFile[]; unsupported: MigrationOp[] } {
  const base = schemaGraph({ ...empty, schemas: graph.schemas, defaultPrivileges: graph.defaultPrivileges });
  const options = { profile, lowLock: false };
  const [baseOps, objectOps] = [planChanges(empty, base, options), planChanges(base, graph, options)];
  const homes = filesById(graph);
  const placed = [
    ...baseOps.map((op) => ({ op, name: SCHEMAS_FILE })),
    ...objectOps.map((op) => ({ op, name: homes.get(op.table ?? '') ?? homes.get(op.objectId) ?? 'other.sql' })),
  ];
  const contents = new Map<string, MigrationOp[]>();
  for (const { op, name } of placed)
    if (op.kind !== 'setting' && op.kind !== 'unsupported') contents.set(name, [...(contents.get(name) ?? []), op]);

  const files = [...contents].map(([name, ops]) => {
    // A body can name what a later file makes.
    const setting = ops.some(({ kind }) => kind === 'createFunction') ? ['SET check_function_bodies = off;'] : [];
    const statements = ops.map(({ note: _note, ...op }) => opToSql(op));
    return { name, sql: `${[...setting, ...statements].join('\n\n')}\n` };
  });
  return {
    files: sortedBy(files, ({ name }) => name),
    unsupported: placed.map(({ op }) => op).filter(({ kind }) => kind === 'unsupported'),
  };
}
