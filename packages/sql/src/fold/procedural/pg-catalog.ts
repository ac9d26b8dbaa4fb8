import {
  inputArguments,
  memberId,
  PUBLIC,
  parseTypeName,
  qualifiedName,
  quoteIdent,
  type Table,
  type View,
} from '@sbtools/schema';
import { isView } from '../objects/members.js';
import type { FoldState } from '../state/fold-state.js';
import { hasIndex } from '../state/stored-catalog.js';
import { classOid, formatType, namespaceOid, procOid, roleOid, typeOid } from './oids.js';
import { Oid } from './values.js';
import { attached, type CatalogView, candidates, holders, relations } from './view-support.js';

const CONSTRAINT_LETTERS = { primary_key: 'p', unique: 'u', check: 'c', foreign_key: 'f', exclusion: 'x' };
const COMMAND_LETTERS = { ALL: '*', SELECT: 'r', INSERT: 'a', UPDATE: 'w', DELETE: 'd' };
const TABLE_LETTERS = { table: 'r', partitioned: 'p', foreign: 'f' };
const ACTION_LETTERS = new Map([
  ['CASCADE', 'c'],
  ['RESTRICT', 'r'],
  ['SET NULL', 'n'],
  ['SET DEFAULT', 'd'],
]);

const numbersOf = (relation: Table | View | undefined, columns: readonly string[]): number[] =>
  columns.map((name) => (relation?.columns.findIndex((column) => column.name === name) ?? -1) + 1);

/** A relation's indexes, with those that back its constraints. */
function indexesOf(
  relation: Table | View,
): { name: string; columns: string[]; unique: boolean; primary: boolean; definition: string }[] {
  const keys = (isView(relation) ? [] : relation.constraints.filter(hasIndex)).map(({ name, columns, type }) => ({
    ...{ name, columns, unique: type !== 'exclusion', primary: type === 'primary_key' },
    definition: `CREATE UNIQUE INDEX ${quoteIdent(name)} ON ${qualifiedName(relation)} USING btree (${columns.map(quoteIdent).join(', ')})`,
  }));
  return [...keys, ...relation.indexes.map((index) => ({ ...index, primary: false }))];
}

const classRow = (
  state: FoldState,
  object: { schema: string; name: string; owner?: string },
  relkind: string,
): ReturnType<CatalogView>[number] => ({
  ...{
    oid: classOid(state, object),
    relname: object.name,
    relnamespace: namespaceOid(object.schema),
    relowner: roleOid(object.owner),
  },
  ...{ relkind, relrowsecurity: false, relforcerowsecurity: false, relispartition: false, relpersistence: 'p' },
});

const pgClass: CatalogView = (state, hints) => [
  ...relations(state, hints, 'oid', 'relname').map((relation) => ({
    ...classRow(state, relation, isView(relation) ? (relation.materialized ? 'm' : 'v') : TABLE_LETTERS[relation.kind]),
    reloptions: relation.options && Object.entries(relation.options).map((entry) => entry.join('=')),
    ...(!isView(relation) && {
      relrowsecurity: relation.rlsEnabled,
      relforcerowsecurity: relation.rlsForced ?? false,
      relispartition: relation.partitionOf !== undefined,
      relpersistence: relation.unlogged ? 'u' : 'p',
    }),
  })),
  ...candidates(state, 'sequence', hints, 'oid', 'relname').map((sequence) => classRow(state, sequence, 'S')),
  ...holders(state, hints, hints.has('oid') ? 'oid' : 'relname').flatMap((relation) =>
    indexesOf(relation).map(({ name }) => classRow(state, { ...relation, name }, 'i')),
  ),
];

const pgConstraint: CatalogView = (state, hints) =>
  holders(state, hints, 'conname', 'conrelid').flatMap((table) =>
    (isView(table) ? [] : table.constraints).map(({ name, type, columns, references, definition, notValid }) => {
      const target = references && state.catalog.table(references.table);
      const action = (event: string): string =>
        ACTION_LETTERS.get(new RegExp(`ON ${event} (SET \\w+|\\w+)`).exec(definition)?.[1] ?? '') ?? 'a';
      return {
        oid: new Oid(
          'constraint',
          memberId(table.schema, table.name, name),
          definition.replace('REFERENCES public.', 'REFERENCES '),
        ),
        ...{ conname: name, conrelid: classOid(state, table), connamespace: namespaceOid(table.schema), contypid: 0 },
        ...{ contype: CONSTRAINT_LETTERS[type], convalidated: !notValid, conkey: numbersOf(table, columns) },
        ...{
          confrelid: target ? classOid(state, target) : 0,
          confkey: references && numbersOf(target, references.columns),
        },
        ...{
          confdeltype: action('DELETE'),
          confupdtype: action('UPDATE'),
          condeferrable: definition.includes(' DEFERRABLE'),
        },
      };
    }),
  );

const pgType: CatalogView = (state, hints) => {
  const row = (object: { schema: string; name: string }, typtype: string): ReturnType<CatalogView>[number] => ({
    ...{
      oid: typeOid(state, qualifiedName(object)),
      typname: object.name,
      typnamespace: namespaceOid(object.schema),
      typtype,
    },
  });
  const asked = hints.get('oid') ?? hints.get('typname');
  const builtIn = asked instanceof Oid ? asked.id : typeof asked === 'string' ? asked : 'unknown';
  const { unknown, dependency } = state.catalog.bindType(builtIn);
  const { name, schema = 'pg_catalog' } = parseTypeName(state.catalog.resolveType(builtIn));
  return [
    ...candidates(state, 'type', hints, 'oid', 'typname').map((type) => row(type, type.kind.charAt(0))),
    ...relations(state, hints, 'oid', 'typname').map((relation) => row(relation, 'c')),
    ...(asked && !unknown && (!dependency || dependency.kind === 'extension') ? [row({ schema, name }, 'b')] : []),
  ];
};

const pgProc: CatalogView = (state, hints) =>
  candidates(state, 'function', hints, 'oid', 'proname').map((routine) => ({
    ...{
      oid: procOid(state, routine),
      proname: routine.name,
      pronamespace: namespaceOid(routine.schema),
      proowner: roleOid(routine.owner),
    },
    ...{
      prosecdef: routine.security === 'definer',
      prokind: routine.kind.charAt(0),
      provolatile: routine.volatility.charAt(0),
    },
    ...{ pronargs: inputArguments(routine.args).length, proargtypes: procOid(state, routine), prosrc: routine.body },
    ...{ prorettype: typeOid(state, routine.returns), proretset: routine.returnsSet ?? false },
    proconfig: routine.settings && Object.entries(routine.settings).map((entry) => entry.join('=')),
  }));

const pgAttribute: CatalogView = (state, hints) =>
  relations(state, hints, 'attrelid').flatMap((relation) =>
    relation.columns.map((column, position) => ({
      ...{ attrelid: classOid(state, relation), attname: column.name, attnum: position + 1, attisdropped: false },
      ...{
        atttypid: typeOid(state, column.type),
        atttypmod: formatType(state, column.type),
        attnotnull: !column.nullable,
      },
      ...{ atthasdef: column.default !== undefined, attgenerated: column.generated ? 's' : '' },
      attidentity: column.identity === undefined ? '' : column.identity === 'always' ? 'a' : 'd',
    })),
  );

const pgRoles: CatalogView = ({ store }) =>
  store.all('role').map(({ name, superuser, bypassRls, login, inherit }) => ({
    ...{ oid: roleOid(name), rolname: name, usename: name },
    ...{ rolsuper: superuser, rolbypassrls: bypassRls, rolcanlogin: login, rolinherit: inherit },
  }));

const viewRows =
  (materialized: boolean, prefix: string): CatalogView =>
  (state, hints) =>
    candidates(state, 'view', hints, `${prefix}name`)
      .filter((view) => view.materialized === materialized)
      .map(({ schema, name, owner, definition }) => ({
        schemaname: schema,
        [`${prefix}name`]: name,
        [`${prefix}owner`]: owner,
        definition,
      }));

const published = ({ store }: FoldState): { pubname: string; schema: string; name: string }[] =>
  store
    .all('publication')
    .flatMap(({ name: pubname, allTables, tables }) =>
      (allTables ? store.all('table') : tables).map(({ schema, name }) => ({ pubname, schema, name })),
    );

const publicationOid = (name: string): Oid => new Oid('publication', name, name);

/** The catalogs and views of `pg_catalog` that migrations ask, as far as the fold knows their columns. */
export const PG_CATALOG: ReadonlyMap<string, CatalogView> = new Map(
  Object.entries<CatalogView>({
    pg_class: pgClass,
    pg_constraint: pgConstraint,
    pg_type: pgType,
    pg_proc: pgProc,
    pg_attribute: pgAttribute,
    pg_roles: pgRoles,
    pg_user: pgRoles,
    pg_authid: pgRoles,
    pg_views: viewRows(false, 'view'),
    pg_matviews: viewRows(true, 'matview'),
    pg_namespace: ({ store }) =>
      [...store.all('schema'), { name: 'pg_catalog', owner: undefined }].map(({ name, owner }) => ({
        oid: namespaceOid(name),
        nspname: name,
        nspowner: roleOid(owner),
      })),
    pg_tables: (state, hints) =>
      candidates(state, 'table', hints, 'tablename')
        .filter(({ kind }) => kind !== 'foreign')
        .map(({ schema, name, owner, rlsEnabled }) => ({
          schemaname: schema,
          tablename: name,
          tableowner: owner,
          rowsecurity: rlsEnabled,
        })),
    pg_sequences: (state, hints) =>
      candidates(state, 'sequence', hints, 'sequencename').map(({ schema, name }) => ({
        schemaname: schema,
        sequencename: name,
      })),
    pg_indexes: (state, hints) =>
      holders(state, hints, 'indexname', 'tablename').flatMap((relation) =>
        indexesOf(relation).map(({ name, definition }) => ({
          schemaname: relation.schema,
          tablename: relation.name,
          indexname: name,
          indexdef: definition,
        })),
      ),
    pg_index: (state, hints) =>
      holders(state, hints, 'indexrelid', 'indrelid').flatMap((relation) =>
        indexesOf(relation).map(({ name, columns, unique, primary }) => ({
          ...{
            indexrelid: classOid(state, { ...relation, name }),
            indrelid: classOid(state, relation),
            indkey: numbersOf(relation, columns),
          },
          ...{ indisunique: unique, indisprimary: primary, indisvalid: true, indisready: true },
        })),
      ),
    pg_policies: (state, hints) =>
      attached(state, 'policy', hints, 'policyname', 'tablename').map((policy) => ({
        ...{
          schemaname: policy.schema,
          tablename: policy.table,
          policyname: policy.name,
          cmd: policy.command,
          roles: policy.roles,
        },
        ...{
          permissive: policy.permissive ? 'PERMISSIVE' : 'RESTRICTIVE',
          qual: policy.using,
          with_check: policy.withCheck,
        },
      })),
    pg_policy: (state, hints) =>
      attached(state, 'policy', hints, 'polname', 'polrelid').map(
        ({ schema, table, name, command, permissive, roles }) => ({
          ...{
            polname: name,
            polrelid: classOid(state, { schema, name: table }),
            polcmd: COMMAND_LETTERS[command],
            polpermissive: permissive,
          },
          polroles: roles.map((role) => (role === PUBLIC ? 0 : roleOid(role))),
        }),
      ),
    pg_trigger: (state, hints) =>
      attached(state, 'trigger', hints, 'tgname', 'tgrelid').map((trigger) => ({
        ...{
          tgname: trigger.name,
          tgrelid: classOid(state, { schema: trigger.schema, name: trigger.table }),
          tgisinternal: false,
        },
        ...{
          tgfoid: new Oid('proc', trigger.function, trigger.function),
          tgenabled: trigger.firing?.charAt(0).toUpperCase() ?? 'O',
        },
      })),
    pg_enum: (state, hints) =>
      candidates(state, 'type', hints, 'enumtypid').flatMap((type) =>
        (type.kind === 'enum' ? type.labels : []).map((label, position) => ({
          enumtypid: typeOid(state, qualifiedName(type)),
          enumlabel: label,
          enumsortorder: position + 1,
        })),
      ),
    pg_inherits: (state, hints) =>
      candidates(state, 'table', hints, 'inhparent').flatMap((parent) =>
        state.catalog
          .children(parent.id)
          .map((child) => ({ inhparent: classOid(state, parent), inhrelid: classOid(state, child) })),
      ),
    pg_extension: ({ store }) =>
      store.all('extension').map(({ name, schema }) => ({
        oid: new Oid('extension', name, name),
        extname: name,
        extnamespace: namespaceOid(schema),
      })),
    pg_publication: ({ store }) =>
      store
        .all('publication')
        .map(({ name, allTables }) => ({ oid: publicationOid(name), pubname: name, puballtables: allTables })),
    pg_publication_tables: (state) =>
      published(state).map(({ pubname, schema, name }) => ({ pubname, schemaname: schema, tablename: name })),
    pg_publication_rel: (state) =>
      published(state).map((table) => ({ prpubid: publicationOid(table.pubname), prrelid: classOid(state, table) })),
    // Loops ask it in order to leave out the objects of extensions, and the catalog here has none of those.
    pg_depend: (_, hints) => (hints.get('deptype') === 'e' ? [] : [{}]),
    pg_event_trigger: ({ store }) =>
      store.all('other').flatMap(({ kind, identity }) => (kind === 'EVENT TRIGGER' ? [{ evtname: identity }] : [])),
  }),
);
