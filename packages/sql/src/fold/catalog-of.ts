import { PUBLIC, type SchemaGraph, schemaGraph } from '@sbtools/schema';
import { supabasePlatform } from '@sbtools/schema/supabase-platform';
import type { Catalog } from './catalog.js';
import { nameNotNulls } from './objects/not-null.js';
import { ownership } from './objects/sequences.js';
import { type DefinedKind, type FoldSettings, FoldState } from './state/fold-state.js';
import { placed } from './state/store.js';

/** Which list of a graph holds each kind. */
export const GRAPH_LISTS = {
  schema: 'schemas',
  extension: 'extensions',
  type: 'types',
  sequence: 'sequences',
  table: 'tables',
  view: 'views',
  function: 'functions',
  trigger: 'triggers',
  policy: 'policies',
  publication: 'publications',
  defaultPrivilege: 'defaultPrivileges',
  role: 'roles',
  bucket: 'buckets',
  other: 'others',
} as const satisfies Record<DefinedKind, keyof SchemaGraph>;

export const DEFINED_KINDS = Object.keys(GRAPH_LISTS) as DefinedKind[];

function emptyDatabase(version: number): SchemaGraph {
  const isOpen = version < 15;
  const grants = [{ grantee: PUBLIC, privileges: isOpen ? ['CREATE', 'USAGE'] : ['USAGE'] }];
  return schemaGraph({
    schemas: [
      {
        id: 'public',
        name: 'public',
        owner: isOpen ? 'postgres' : 'pg_database_owner',
        grants,
        comment: 'standard public schema',
      },
    ],
    roles: [
      { id: 'postgres', name: 'postgres', superuser: true, bypassRls: true, inherit: true, login: true, memberOf: [] },
    ],
  });
}

function load(state: FoldState, graph: SchemaGraph): void {
  for (const kind of DEFINED_KINDS) for (const object of graph[GRAPH_LISTS[kind]]) state.store.put(kind, object);
  // While folding, an identity's sequence is a sequence like any other.
  for (const table of graph.tables) {
    for (const { name, identitySequence } of table.columns) {
      if (!identitySequence) continue;
      const owned = ownership({ table: table.id, column: name });
      state.store.put('sequence', {
        ...identitySequence,
        ...placed(table.schema, identitySequence.name),
        owner: table.owner,
        grants: identitySequence.grants ?? [],
        ...owned,
      });
    }
  }
}

/** A new database of the project's platform, with the objects of `base` if that is given. */
export function initialState(settings: FoldSettings, base?: SchemaGraph): FoldState {
  const state = new FoldState(settings, base?.migrationRole);
  const platform = settings.profile === 'supabase' ? supabasePlatform(settings) : emptyDatabase(state.version);
  // A graph of a whole database has the real default privileges and publications, so the platform's are left out.
  load(state, base?.schemas.length ? { ...platform, defaultPrivileges: [], publications: [] } : platform);
  if (base) load(state, base);
  state.startsFromDatabase = base !== undefined;
  nameNotNulls(state, base?.tables.map(({ id }) => id) ?? [], true);
  return state;
}

/** Looks names up in a graph. It needs no parser. */
export const catalogOf = (graph: SchemaGraph, settings: FoldSettings = { profile: 'postgres' }): Catalog =>
  initialState(settings, graph).catalog;
