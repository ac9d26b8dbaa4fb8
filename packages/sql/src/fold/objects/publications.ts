import { objectId, type Publication, publicationId } from '@sbtools/schema';
import type { ChangeOf, PublicationClauses } from '../../changes/model/index.js';
import type { FoldState } from '../state/fold-state.js';
import { withDescendants } from './members.js';
import { requireTable } from './require.js';

type Published = Publication['tables'];

const idOf = ({ schema, name }: Published[number]): string => objectId(schema, name);

/** The entries in `kept` are not resolved again, which would be quadratic when tables are added one by one. */
function withTables(tables: Published, kept?: Publication): Pick<Publication, 'tables' | 'dependsOn'> {
  const added = new Map(tables.map((table) => [idOf(table), table]));
  const dependsOn = (kept?.dependsOn ?? []).concat([...added.keys()].map((id) => ({ kind: 'table', id })));
  return {
    tables: (kept?.tables ?? []).concat([...added.values()]),
    dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
  };
}

const tablesOf = (state: FoldState, { tables }: PublicationClauses): Published =>
  tables.flatMap(({ table: written, only, columns, where }) => {
    const table = requireTable(state, written);
    const members = table ? withDescendants(state, table, only || table.kind === 'partitioned') : [];
    return members.map(({ schema, name }) => ({ schema, name, columns, where: where?.text }));
  });

export function createPublication(state: FoldState, change: ChangeOf<'createPublication'>): undefined {
  const { name, schemas, viaRoot, allTables = false, publish = ['delete', 'insert', 'truncate', 'update'] } = change;
  const id = publicationId(name);
  const existing = state.store.get('publication', id);
  if (existing)
    return state.problems.duplicate('publication', id, existing, 'Use ALTER PUBLICATION, or drop it first.');
  const fields = { allTables, schemas, publish, viaRoot: viaRoot || undefined, ...withTables(tablesOf(state, change)) };
  state.create('publication', { id, name, owner: state.catalog.currentRole, ...fields });
}

export function alterPublication(state: FoldState, change: ChangeOf<'alterPublication'>): undefined {
  const { name, mode } = change;
  const old = state.store.get('publication', publicationId(name));
  if (!old) return state.problems.missing({ noun: 'publication', id: publicationId(name), name });
  if (mode === 'options') {
    state.change('publication', old, {
      publish: change.publish ?? old.publish,
      viaRoot: (change.viaRoot ?? old.viaRoot) || undefined,
    });
    return;
  }
  const named = tablesOf(state, change);
  const isNamed = (table: Published[number]): boolean =>
    named.some((each) => each.name === table.name && each.schema === table.schema);
  const repeated = mode === 'add' ? old.tables.find(isNamed) : undefined;
  if (repeated) {
    state.problems.report('DUPLICATE_OBJECT', {
      condition: 'duplicate_object',
      objectId: idOf(repeated),
      message: `${idOf(repeated)} is already in the publication ${name}, so adding it fails.`,
      fix: 'Remove the statement, or put it in a DO block that looks in pg_publication_tables first.',
      certain: !old.uncertain && state.opaqueSql.isCertain(idOf(repeated)),
    });
  }
  const kept = mode === 'add' && !repeated ? old : undefined;
  const tables = mode === 'set' || kept ? [] : old.tables.filter((table) => !isNamed(table));
  const schemas = mode === 'set' ? [] : old.schemas.filter((schema) => !change.schemas.includes(schema));
  if (mode === 'drop') state.change('publication', old, { ...withTables(tables), schemas });
  else
    state.change('publication', old, {
      ...withTables([...tables, ...named], kept),
      schemas: [...schemas, ...change.schemas].sort(),
    });
}

export function removeFromPublication(state: FoldState, id: string, tableId: string): undefined {
  const publication = state.store.get('publication', id);
  if (publication)
    state.change('publication', publication, withTables(publication.tables.filter((table) => idOf(table) !== tableId)));
}
