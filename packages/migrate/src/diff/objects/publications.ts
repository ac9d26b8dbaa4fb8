import { objectId, type Publication, qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { type Key, sqlAction } from '../action.js';
import { append } from '../collections.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { schemaKey, tableKey } from '../keys.js';
import { defineKind, replacedIf } from '../object-kind.js';
import { nameList, words } from '../sql-text.js';

const nameOf = ({ name }: Publication): string => `PUBLICATION ${quoteIdent(name)}`;

const optionsOf = ({ publish, viaRoot = false, generatedColumns }: Publication, before?: Publication): string =>
  `(publish = ${quoteLiteral(publish.join(', '))}, publish_via_partition_root = ${viaRoot}${generatedColumns || before?.generatedColumns ? `, publish_generated_columns = ${generatedColumns ? 'stored' : 'none'}` : ''})`;

export const publications = defineKind<Publication>({
  phase: 'publication',
  list: ({ graph }) => graph.publications,
  info: ({ id }) => ({ key: id, id, dependsOn: [] }),
  access: (publication) => ({ target: nameOf(publication), owner: publication.owner, comment: publication.comment }),
  compare: (before, after) => replacedIf(before.allTables !== after.allTables),
  create: (publication) => [
    sqlAction(
      'createPublication',
      words('CREATE', nameOf(publication), publication.allTables && 'FOR ALL TABLES', 'WITH', optionsOf(publication)),
    ),
  ],
  alter: (before, after) =>
    optionsOf(before) === optionsOf(after)
      ? []
      : [sqlAction('alterPublication', `ALTER ${nameOf(after)} SET ${optionsOf(after, before)}`, { main: true })],
  drop: (publication) => [sqlAction('dropPublication', `DROP ${nameOf(publication)}`)],
});

/** A table or a schema in a publication. */
interface Member {
  publication: Publication;
  name: string;
  table?: string;
  filter: string;
  dependsOn: Key[];
}

function membersOf(publication: Publication, side: IndexedGraph): Member[] {
  const used = new Map<string, Key[]>();
  for (const dependency of publication.dependsOn ?? []) {
    for (const key of side.keysOf([dependency])) append(used, dependency.id, key);
  }
  const tables = publication.tables.map(({ columns, where, ...table }): Member => {
    const id = objectId(table.schema, table.name);
    const filter = words(columns && `(${nameList(columns)})`, where && `WHERE (${where})`);
    return {
      publication,
      name: `TABLE ONLY ${qualifiedName(table)}`,
      table: id,
      filter,
      dependsOn: [tableKey(id), ...(used.get(id) ?? [])],
    };
  });
  const schemas = publication.schemas.map(
    (schema): Member => ({
      publication,
      name: `TABLES IN SCHEMA ${quoteIdent(schema)}`,
      filter: '',
      dependsOn: [schemaKey(schema)],
    }),
  );
  return [...tables, ...schemas];
}

export const publicationMembers = defineKind<Member>({
  phase: 'publication',
  dropsPromptly: true,
  list: (side) => side.graph.publications.flatMap((publication) => membersOf(publication, side)),
  info: ({ publication: { id }, name, table, dependsOn }) => ({
    key: `${id} ${name}`,
    id,
    parent: id,
    dependsOn: [id, ...dependsOn],
    ...(table && { table }),
  }),
  compare: (before, after) => replacedIf(before.filter !== after.filter),
  create: ({ publication, name, filter }) => [
    sqlAction('alterPublication', words('ALTER', nameOf(publication), 'ADD', name, filter), {
      reasons: ['CHANGES_REPLICATION'],
    }),
  ],
  drop: ({ publication, name }) => [sqlAction('alterPublication', `ALTER ${nameOf(publication)} DROP ${name}`)],
});
