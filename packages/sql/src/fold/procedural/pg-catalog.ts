import { inputArguments, PUBLIC, parseTypeName, qualifiedName } from '@sbtools/schema';
import type { FoldState } from '../state/fold-state.js';
import { classOid, namespaceOid, procOid, roleOid, typeOid } from './oids.js';
import { indexesOf, numbersOf, pgAttribute, pgClass, pgConstraint } from './relation-catalogs.js';
import { Oid } from './values.js';
import { attached, type CatalogView, candidates, holders, relations } from './view-support.js';

const COMMAND_LETTERS = { ALL: '*', SELECT: 'r', INSERT: 'a', UPDATE: 'w', DELETE: 'd' };

const pgType: CatalogView = (state, hints) => {
  const row = (object: { schema: string; name: string }, typtype: string): ReturnType<CatalogView>[number] => ({
    oid: typeOid(state, qualifiedName(object)),
    typname: object.name,
    typnamespace: namespaceOid(object.schema),
    typtype,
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
    oid: procOid(state, routine),
    proname: routine.name,
    pronamespace: namespaceOid(routine.schema),
    proowner: roleOid(routine.owner),
    prosecdef: routine.security === 'definer',
    prokind: routine.kind.charAt(0),
    provolatile: routine.volatility.charAt(0),
    pronargs: inputArguments(routine.args).length,
    proargtypes: procOid(state, routine),
    prosrc: routine.body,
    prorettype: typeOid(state, routine.returns),
    proretset: routine.returnsSet ?? false,
    proconfig: routine.settings && Object.entries(routine.settings).map((entry) => entry.join('=')),
  }));

const pgRoles: CatalogView = ({ store }) =>
  store.all('role').map(({ name, superuser, bypassRls, login, inherit }) => ({
    oid: roleOid(name),
    rolname: name,
    usename: name,
    rolsuper: superuser,
    rolbypassrls: bypassRls,
    rolcanlogin: login,
    rolinherit: inherit,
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
          indexrelid: classOid(state, { ...relation, name }),
          indrelid: classOid(state, relation),
          indkey: numbersOf(relation, columns),
          indisunique: unique,
          indisprimary: primary,
          indisvalid: true,
          indisready: true,
        })),
      ),
    pg_policies: (state, hints) =>
      attached(state, 'policy', hints, 'policyname', 'tablename').map((policy) => ({
        schemaname: policy.schema,
        tablename: policy.table,
        policyname: policy.name,
        cmd: policy.command,
        roles: policy.roles,
        permissive: policy.permissive ? 'PERMISSIVE' : 'RESTRICTIVE',
        qual: policy.using,
        with_check: policy.withCheck,
      })),
    pg_policy: (state, hints) =>
      attached(state, 'policy', hints, 'polname', 'polrelid').map(
        ({ schema, table, name, command, permissive, roles }) => ({
          polname: name,
          polrelid: classOid(state, { schema, name: table }),
          polcmd: COMMAND_LETTERS[command],
          polpermissive: permissive,
          polroles: roles.map((role) => (role === PUBLIC ? 0 : roleOid(role))),
        }),
      ),
    pg_trigger: (state, hints) =>
      attached(state, 'trigger', hints, 'tgname', 'tgrelid').map((trigger) => ({
        tgname: trigger.name,
        tgrelid: classOid(state, { schema: trigger.schema, name: trigger.table }),
        tgisinternal: false,
        tgfoid: new Oid('proc', trigger.function, trigger.function),
        tgenabled: trigger.firing?.charAt(0).toUpperCase() ?? 'O',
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
    // Migrations query it to exclude the objects of extensions. The fold has none of those, so it is empty.
    pg_depend: (_, hints) => (hints.get('deptype') === 'e' ? [] : [{}]),
    pg_event_trigger: ({ store }) =>
      store.all('other').flatMap(({ kind, identity }) => (kind === 'EVENT TRIGGER' ? [{ evtname: identity }] : [])),
  }),
);
