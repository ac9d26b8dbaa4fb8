import { type Column, type Constraint, parseTypeName, type Table, withoutModifiers } from '@sbtools/schema';
import { isView } from '../objects/members.js';
import type { FoldState } from '../state/fold-state.js';
import { formatType } from './oids.js';
import { UNKNOWN } from './values.js';
import { attached, type CatalogView, candidates, type Hints, holders, relations } from './view-support.js';

type Row = ReturnType<CatalogView>[number];

const placeOf = ({ schema, name }: { schema: string; name: string }): Row => ({
  table_schema: schema,
  table_name: name,
});

function typeColumns(state: FoldState, { type: declared }: Column): Row {
  const domain = state.catalog.type(declared);
  const type = domain?.kind === 'domain' && !declared.endsWith('[]') ? domain.baseType : declared;
  if (type === 'unknown') return {};
  const { schema, name, isArray, modifiers } = parseTypeName(type);
  const [size, scale] = modifiers.map(Number);
  return {
    data_type: isArray ? 'ARRAY' : schema === undefined ? formatType(state, withoutModifiers(type)) : 'USER-DEFINED',
    udt_name: isArray ? `_${name}` : name,
    udt_schema: schema ?? 'pg_catalog',
    character_maximum_length: /char$/.test(name) && !isArray ? size : null,
    ...(name === 'numeric' && { numeric_precision: size, numeric_scale: scale }),
  };
}

const columns: CatalogView = (state, hints) =>
  relations(state, hints, 'table_name')
    .filter((relation) => !isView(relation) || !relation.materialized)
    .flatMap((relation) => [
      ...relation.columns
        .map((column, position) => ({ column, position }))
        .filter(({ column }) => (hints.get('column_name') ?? column.name) === column.name)
        .map(({ column, position }) => ({
          ...placeOf(relation),
          ...typeColumns(state, column),
          column_name: column.name,
          ordinal_position: position + 1,
          is_nullable: column.nullable ? 'YES' : 'NO',
          column_default: column.default,
          is_identity: column.identity ? 'YES' : 'NO',
          is_generated: column.generated ? 'ALWAYS' : 'NEVER',
        })),
      ...(relation.columnsUnknown ? [{ ...placeOf(relation), column_name: UNKNOWN }] : []),
    ]);

/** Rows for the constraints that the standard knows, which exclusions are not. `byTable`: `table_name` is their own table. */
const constraintRows = (
  state: FoldState,
  hints: Hints,
  rows: (constraint: Constraint, table: Table) => Row[],
  byTable = true,
): Row[] =>
  holders(state, hints, 'constraint_name', ...(byTable ? ['table_name'] : [])).flatMap((table) =>
    isView(table)
      ? []
      : table.constraints
          .filter(({ type }) => type !== 'exclusion')
          .flatMap((constraint) =>
            rows(constraint, table).map((row) => ({
              constraint_schema: table.schema,
              constraint_name: constraint.name,
              ...row,
            })),
          ),
  );

const grants: CatalogView = (state, hints) =>
  relations(state, hints, 'table_name').flatMap((relation) =>
    relation.grants.flatMap(({ grantee, privileges }) =>
      privileges.map((privilege) => ({
        ...placeOf(relation),
        grantee: grantee === 'public' ? 'PUBLIC' : grantee,
        privilege_type: privilege,
      })),
    ),
  );

/** The views of `information_schema` that migrations ask, as far as the fold knows their columns. */
export const INFORMATION_SCHEMA: ReadonlyMap<string, CatalogView> = new Map(
  Object.entries<CatalogView>({
    columns,
    role_table_grants: grants,
    table_privileges: grants,
    schemata: ({ store }) => store.all('schema').map(({ name }) => ({ schema_name: name })),
    tables: (state, hints) =>
      relations(state, hints, 'table_name')
        .filter((relation) => !isView(relation) || !relation.materialized)
        .map((relation) => ({
          ...placeOf(relation),
          table_type: isView(relation) ? 'VIEW' : relation.kind === 'foreign' ? 'FOREIGN' : 'BASE TABLE',
        })),
    views: (state, hints) =>
      candidates(state, 'view', hints, 'table_name').flatMap((view) =>
        view.materialized ? [] : [{ ...placeOf(view), view_definition: view.definition }],
      ),
    sequences: (state, hints) =>
      candidates(state, 'sequence', hints, 'sequence_name').map(({ schema, name }) => ({
        sequence_schema: schema,
        sequence_name: name,
      })),
    routines: (state, hints) =>
      candidates(state, 'function', hints, 'routine_name').map(({ schema, name, kind, security }) => ({
        routine_schema: schema,
        specific_schema: schema,
        routine_name: name,
        routine_type: kind.toUpperCase(),
        security_type: security.toUpperCase(),
      })),
    triggers: (state, hints) =>
      attached(state, 'trigger', hints, 'trigger_name', 'event_object_table').flatMap(
        ({ schema, table, name, events }) =>
          events.map((event) => ({
            trigger_schema: schema,
            trigger_name: name,
            event_object_schema: schema,
            event_object_table: table,
            event_manipulation: event,
          })),
      ),
    table_constraints: (state, hints) =>
      constraintRows(state, hints, ({ type }, table) => [
        { ...placeOf(table), constraint_type: type.replace('_', ' ').toUpperCase() },
      ]),
    check_constraints: (state, hints) =>
      constraintRows(state, hints, ({ expression }) => (expression ? [{ check_clause: expression }] : [])),
    referential_constraints: (state, hints) =>
      constraintRows(state, hints, ({ references, definition }) =>
        references ? [{ delete_rule: /ON DELETE (SET \w+|\w+)/.exec(definition)?.[1] ?? 'NO ACTION' }] : [],
      ),
    key_column_usage: (state, hints) =>
      constraintRows(state, hints, ({ type, columns: key }, table) =>
        (type === 'check' ? [] : key).map((name, position) => ({
          ...placeOf(table),
          column_name: name,
          ordinal_position: position + 1,
        })),
      ),
    constraint_column_usage: (state, hints) =>
      constraintRows(
        state,
        hints,
        ({ references, columns: own }, table) =>
          (references?.columns ?? own).map((name) => ({
            ...placeOf(state.catalog.table(references?.table ?? table.id) ?? table),
            column_name: name,
          })),
        false,
      ),
  }),
);
