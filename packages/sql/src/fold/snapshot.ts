import {
  type Column,
  isPlatformSchema,
  type SchemaGraph,
  type Sequence,
  schemaGraph,
  sortedBy,
  type Table,
} from '@sbtools/schema';
import { DEFINED_KINDS, GRAPH_LISTS } from './catalog-of.js';
import { storedNotNull } from './objects/not-null.js';
import { isAssumed } from './objects/require.js';
import { sequenceOptions } from './objects/sequences.js';
import { schemasServedByHistory } from './served-schemas.js';
import type { DefinedKind, FoldState } from './state/fold-state.js';
import type { Entry } from './state/store.js';

/** These hold neither undefined fields nor bindings, and are most of a graph's objects. */
const PLAIN_FIELDS = new Set(['origin', 'changedAt', 'definedAt', 'privileges']);

/** A copy without undefined fields or bindings. */
function plain<Data>(data: Data): Data {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(plain) as Data;
  const copy: Partial<Data> = {};
  for (const key in data) {
    const field = data[key];
    if (field !== undefined) copy[key] = typeof field !== 'object' || PLAIN_FIELDS.has(key) ? field : plain(field);
  }
  return copy as Data;
}

const byName = <Item extends { name: string }>(items: Item[]): Item[] => sortedBy(items, ({ name }) => name);

const identityOf = (sequence: Sequence): Column['identitySequence'] => ({
  name: sequence.name,
  ...sequenceOptions({}, sequence),
  grants: sequence.grants.length > 0 ? sequence.grants : undefined,
  comment: sequence.comment,
});

/** The user's objects as a graph. */
export function snapshot(state: FoldState): SchemaGraph {
  const { store, settings } = state;
  const identities = new Map<string, Sequence>();
  for (const sequence of store.all('sequence')) {
    const { table = '', column } = sequence.ownedBy ?? {};
    const isIdentity = store.get('table', table)?.columns.some(({ name, identity }) => name === column && identity);
    if (isIdentity) identities.set(`${table}.${column}`, sequence);
  }
  const hidden = new Set<object>(identities.values());

  const isListed = ({ kind, object }: Entry<DefinedKind>): boolean => {
    if (kind === 'schema')
      return !isPlatformSchema(object.name, settings.profile) && (object.origin !== undefined || !object.uncertain);
    if (kind === 'policy' || kind === 'trigger') return !object.schema.startsWith('pg_');
    if (kind === 'table' && isAssumed(object) && !object.rlsChangedAt) return false;
    if (kind === 'extension' || !('schema' in object)) return true;
    return !hidden.has(object) && !isPlatformSchema(object.schema ?? '', settings.profile);
  };
  const withSequence = (table: Table, column: Column): Column => {
    const sequence = column.identity && identities.get(`${table.id}.${column.name}`);
    if (!sequence && !column.identitySequence) return column;
    return { ...column, identitySequence: sequence && identityOf(sequence) };
  };
  const finished = ({ kind, object }: Entry<DefinedKind>): object => {
    if (kind === 'publication')
      return { ...object, tables: sortedBy(object.tables, ({ schema, name }) => `${schema}\0${name}`) };
    if (kind === 'view') return { ...object, indexes: byName(object.indexes) };
    if (kind === 'type' && object.kind === 'domain') return { ...object, constraints: byName(object.constraints) };
    if (kind !== 'table') return object;
    const columns = object.columns.map((column) =>
      withSequence(object, column.notNull ? { ...column, notNull: storedNotNull(object, column) } : column),
    );
    return { ...object, columns, constraints: byName(object.constraints), indexes: byName(object.indexes) };
  };

  const lists = DEFINED_KINDS.map((kind) => {
    const entries = store.all(kind).map((object) => ({ kind, object }) as Entry<DefinedKind>);
    return [GRAPH_LISTS[kind], entries.filter(isListed).map((entry) => plain(finished(entry)))];
  });
  const apiSchemas = schemasServedByHistory(state);
  return schemaGraph({
    ...(apiSchemas && { apiSchemas }),
    postgresVersion: state.version,
    migrationRole: state.migrationRole,
    ...Object.fromEntries(lists),
  });
}
