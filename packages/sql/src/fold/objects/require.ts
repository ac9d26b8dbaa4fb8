import { type Column, isPlatformSchema, objectId, type Routine, type Table, type View } from '@sbtools/schema';
import type { Name, TypeText } from '../../changes/model/index.js';
import type { FoldState } from '../state/fold-state.js';
import { EXTENSION_OF_TYPE, PLAIN_EXTENSIONS } from '../state/known-types.js';
import { placed } from '../state/store.js';
import { type RelationEntry, type ResolvedType, TEMP_SCHEMA } from '../state/stored-catalog.js';
import { newAcl } from './acl.js';

// Each of these gives the object, or reports that the statement will fail for want of it.

/** The schema in which a missing object was last seen, or else would be. */
export function likelySchema({ catalog, store }: FoldState, name: Name, suffix = ''): string {
  const tombstoneSchema = catalog.search(
    name,
    (schema) => store.get('tombstone', objectId(schema, name.name + suffix)) && schema,
  );
  return tombstoneSchema ?? name.schema ?? catalog.creationSchema ?? 'public';
}

/** Whether an extension that sbt knows nothing about may have put objects in a schema. */
function mayBeExtensions({ store, catalog }: FoldState, schema: string | undefined): boolean {
  if (schema !== undefined && !catalog.schema(schema))
    return store.all('extension').some(({ name }) => !PLAIN_EXTENSIONS.has(name));
  return store
    .all('extension')
    .some((each) => !PLAIN_EXTENSIONS.has(each.name) && (schema ?? each.schema) === each.schema);
}

/**
 * A relation that the history has never had is taken to exist, with unknown columns: it was probably made by hand.
 * That is reported once, and what is done to it afterwards is followed as far as it can be.
 */
export function requireRelation(state: FoldState, name: Name, noun = 'table'): RelationEntry | undefined {
  const found = state.catalog.relation(name);
  if (found || (name.schema === undefined && name.name.startsWith('pg_'))) return found;
  const place = placed(likelySchema(state, name), name.name);
  const hasTombstone = state.store.get('tombstone', place.id) !== undefined;
  if (hasTombstone || !mayBeExtensions(state, name.schema) || !/^(spatial_ref_sys|geo\w+_columns)$/.test(name.name)) {
    state.problems.missing({ noun, ...place });
  }
  if (noun !== 'table' || isSystemRelation(place)) return undefined;
  const isOutside = !hasTombstone && !isPlatformSchema(place.schema, state.settings.profile);
  if (isOutside && !state.conditional && !state.opaqueSql.mayHaveMade(name.name)) state.memory.hasOutsideObjects = true;
  const table = assumedTable(state, place);
  state.store.put('table', table);
  return { kind: 'table', object: table };
}

export const isSystemRelation = ({ schema, name }: Name): boolean =>
  schema === undefined ? name.startsWith('pg_') : /^(pg_catalog|information_schema)$/.test(schema);

export const assumedTable = (state: FoldState, place: ReturnType<typeof placed>): Table => ({
  ...place,
  ...newAcl(state, 'tables', place.schema),
  kind: 'table',
  columns: [],
  constraints: [],
  indexes: [],
  rlsEnabled: false,
  uncertain: true,
  columnsUnknown: true,
});

/** Whether a table stands in for one that the history uses and never creates. */
export const isAssumed = (object: { origin?: object; columnsUnknown?: boolean; uncertain?: boolean }): boolean =>
  object.origin === undefined && object.columnsUnknown === true && object.uncertain === true;

export function requireTable(state: FoldState, name: Name): Table | undefined {
  const found = requireRelation(state, name);
  if (!found || found.kind === 'table') return found?.object;
  const { id } = found.object;
  return state.problems.invalid(
    'wrong_object_type',
    id,
    `${id} is a ${found.kind}, not a table, so this statement fails.`,
  );
}

export function missingColumn(state: FoldState, holder: Table | View, name: string): undefined {
  return state.problems.missing({ noun: 'column', id: `${holder.id}.${name}`, name, holder });
}

export function requireColumn(state: FoldState, holder: Table | View, name: string): Column | undefined {
  return holder.columns.find((column) => column.name === name) ?? missingColumn(state, holder, name);
}

/** Whether a function is named without its arguments, and that fits several. */
export function isAmbiguous({ catalog }: FoldState, name: Name & { args?: readonly TypeText[] }): boolean {
  if (name.args) return false;
  const [first, second] = catalog.functions(name);
  return second !== undefined && second.schema === first?.schema;
}

export function requireFunction(
  state: FoldState,
  name: Name,
  args: readonly TypeText[] | undefined,
): Routine | undefined {
  const { catalog, problems } = state;
  const overloads = catalog.functions(name);
  const found = catalog.function(name, args);
  if (found && isAmbiguous(state, { ...name, args })) {
    const message = `${objectId(found.schema, found.name)} has several overloads, so naming it without its arguments fails.`;
    return problems.invalid('ambiguous_function', found.id, message, `Give the argument types, as in ${found.id}.`);
  }
  if (found) return found;
  const signature = `(${(args ?? []).map((type) => catalog.argumentType(type)).join(',')})`;
  const schema = overloads[0]?.schema ?? likelySchema(state, name, signature);
  const id = objectId(schema, name.name) + signature;
  // Dumps grant on the functions of an extension that lives in the same schema.
  const mayBeForeign = name.schema === undefined || state.store.all('extension').some((each) => each.schema === schema);
  if (overloads.length === 0 && mayBeForeign && !state.store.get('tombstone', id) && isForeignName(state, name))
    return undefined;
  const fix =
    overloads.length > 0 ? `Use the arguments of ${overloads.map((each) => each.id).join(' or ')}.` : undefined;
  return problems.missing({ noun: 'function', id, name: name.name, schema, fix });
}

export const BUILT_IN_TRIGGER: RegExp = /^(tsvector_update_trigger|suppress_redundant_updates_trigger|pg_)/;
const WITHOUT_TRIGGER_FUNCTIONS = /^(pgcrypto|uuid-ossp)$/;

function isForeignName({ store }: FoldState, name: Name): boolean {
  if (name.schema !== undefined || BUILT_IN_TRIGGER.test(name.name)) return true;
  return store.all('extension').some((each) => !WITHOUT_TRIGGER_FUNCTIONS.test(each.name));
}

/** For a call in an expression. One with no schema may be PostgreSQL's own. */
export function reportMissingFunction(state: FoldState, call: Name): undefined {
  if (state.catalog.functions(call).length > 0) return;
  const [schema, name] = [likelySchema(state, call), call.name];
  const id = objectId(schema, name);
  if (call.schema === undefined && !state.store.get('tombstone', id)) return;
  if (call.schema === undefined) state.opaqueSql.markUncertain(id);
  const mayBeForeign =
    !state.catalog.schema(schema) || state.store.all('extension').some((each) => each.schema === schema);
  if (!mayBeForeign) state.problems.missing({ noun: 'function', id, name, schema });
}

export function requireType(state: FoldState, type: TypeText): ResolvedType {
  const resolved = state.catalog.bindType(type);
  const { unknown } = resolved;
  if (!unknown) return resolved;
  const place = placed(likelySchema(state, unknown), unknown.name);
  const mayBeForeign =
    EXTENSION_OF_TYPE.has(unknown.name) || /multirange$/.test(unknown.name) || mayBeExtensions(state, unknown.schema);
  if (!mayBeForeign || state.store.get('tombstone', place.id)) state.problems.missing({ noun: 'type', ...place });
  return resolved;
}

/** Where a new object goes. */
export function placeFor(state: FoldState, { schema, name }: Name, temporary?: boolean): ReturnType<typeof placed> {
  const { catalog, problems } = state;
  const chosen = temporary ? TEMP_SCHEMA : (schema ?? catalog.creationSchema);
  if (chosen !== undefined) {
    requireSchema(state, chosen);
    return placed(chosen, name);
  }
  const [wanted] = catalog.searchPath.filter((each) => each !== '' && each !== catalog.currentRole);
  if (wanted !== undefined) return placeFor(state, { schema: wanted, name });
  const place = placed('public', name);
  const message = `The search path is empty, so there is no schema to create ${name} in and this statement fails.`;
  problems.invalid('invalid_schema_name', place.id, message, `Name the schema: ${place.id}.`);
  return place;
}

export function requireSchema(state: FoldState, name: string): undefined {
  if (state.catalog.schema(name) || name === TEMP_SCHEMA) return;
  if (!mayBeExtensions(state, name)) state.problems.missing({ noun: 'schema', id: name, name, schema: name });
  state.store.put('schema', { id: name, name, grants: [], uncertain: true });
}

/** A table that was made by hand may have the column. Whoever names it after this statement is then sure to fail. */
export function removeUnseenColumn(
  state: FoldState,
  relation: Table | View,
  name: string,
  renamedTo?: string,
): undefined {
  if (!relation.columnsUnknown) return missingColumn(state, relation, name);
  const newId = renamedTo && `${relation.id}.${renamedTo}`;
  state.addTombstone(`${relation.id}.${name}`, newId);
  if (newId) state.store.remove('tombstone', newId);
}
