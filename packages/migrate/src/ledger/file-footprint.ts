import { splitNames } from '@sbtools/schema';
import { type Change, type Name, parseSql, possibleChanges } from '@sbtools/sql/changes';

/** What a migration file says about where it works. */
export interface Footprint {
  /** The tables that it creates, alters, indexes or drops. One without a schema follows the session's search path. */
  tables: Name[];
  createdSchemas: string[];
  /** It has ALTER DATABASE or ALTER ROLE … SET search_path. */
  changesDefaultPath: boolean;
}

function tableOf(change: Change): Name | undefined {
  if (change.kind === 'createTable') return change.temporary ? undefined : change.table;
  if (change.kind === 'alterTable' || change.kind === 'createIndex') return change.table;
  return change.kind === 'drop' && change.object.type === 'table' ? change.object : undefined;
}

async function read(sql: string): Promise<Footprint> {
  const footprint: Footprint = { tables: [], createdSchemas: [], changesDefaultPath: false };
  let ownSchema: string | undefined;
  for (const change of (await parseSql(sql)).statements.flatMap(({ changes }) => possibleChanges(changes))) {
    const table = tableOf(change);
    if (table) footprint.tables.push({ schema: table.schema ?? ownSchema, name: table.name });
    else if (change.kind === 'set' && change.name === 'search_path') [ownSchema] = splitNames(change.value ?? '', ',');
    else if (change.kind === 'createSchema') footprint.createdSchemas.push(change.name);
    else if (change.kind === 'rename' && change.object.type === 'schema') footprint.createdSchemas.push(change.to);
    else if (change.kind === 'configure' && change.name === 'search_path') footprint.changesDefaultPath = true;
  }
  return footprint;
}

const footprints = new WeakMap<object, Footprint>();

export async function footprintOf(files: readonly { readonly sql: string }[]): Promise<Footprint> {
  const all: Footprint[] = [];
  for (const file of files) {
    const footprint = footprints.get(file) ?? (await read(file.sql));
    footprints.set(file, footprint);
    all.push(footprint);
  }
  return {
    tables: all.flatMap(({ tables }) => tables),
    createdSchemas: all.flatMap(({ createdSchemas }) => createdSchemas),
    changesDefaultPath: all.some(({ changesDefaultPath }) => changesDefaultPath),
  };
}
