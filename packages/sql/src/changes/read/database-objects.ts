import { quoteIdent } from '@sbtools/schema';
import { type Ast, itemsOf, listOf, namesOf, nodeAs, orAbsent, scalarOf, typeText } from '../../text/index.js';
import type { ChangeOf, PublicationClauses } from '../model/index.js';
import { wordsIn } from '../words.js';
import { expressionAfter } from './expressions.js';
import { createAggregate } from './functions.js';
import { flagIn, nameOf, optionMap, type Readers, relationName } from './nodes.js';
import { otherKind } from './object-refs.js';
import type { Source } from './source.js';

function publicationClauses(
  { pubname: name = '', pubobjects, options: nodes }: Ast.CreatePublicationStmt,
  source: Source,
): PublicationClauses {
  const [objects, options] = [listOf(pubobjects, 'PublicationObjSpec'), optionMap(nodes)];
  const published = scalarOf(options.get('publish'))?.toLowerCase();
  return {
    name,
    tables: objects
      .flatMap(({ pubtable }) => pubtable ?? [])
      .map(({ relation, columns, whereClause }) => ({
        table: relationName(relation),
        only: !relation?.inh || undefined,
        columns: orAbsent(namesOf(columns)),
        where: whereClause && expressionAfter(source, whereClause, 'where', source.indexAt(relation?.location)),
      })),
    schemas: objects.flatMap(({ pubtable, name: schema = 'public' }) => (pubtable ? [] : schema)),
    publish:
      published === undefined
        ? undefined
        : (['delete', 'insert', 'truncate', 'update'] as const).filter((verb) => published.includes(verb)),
    viaRoot: flagIn(options, 'publish_via_partition_root'),
  };
}

const other = (objectKind: string, identity: string, { text }: Source): ChangeOf<'createOther'> => ({
  kind: 'createOther',
  objectKind,
  identity,
  definition: text,
});

export const DATABASE_READERS: Readers = {
  CreateExtensionStmt({ extname: name = '', options: nodes, if_not_exists }) {
    const options = optionMap(nodes);
    return {
      kind: 'createExtension',
      name,
      schema: scalarOf(options.get('schema')),
      version: scalarOf(options.get('new_version')),
      ifNotExists: if_not_exists,
    };
  },
  AlterExtensionStmt: ({ extname: name = '', options }) => ({
    kind: 'updateExtension',
    name,
    version: scalarOf(optionMap(options).get('new_version')),
  }),
  CreatePublicationStmt: (node, source) => ({
    kind: 'createPublication',
    allTables: node.for_all_tables,
    ...publicationClauses(node, source),
  }),
  AlterPublicationStmt: (node, source) => ({
    kind: 'alterPublication',
    mode: !node.pubobjects
      ? 'options'
      : node.action === 'AP_DropObjects'
        ? 'drop'
        : node.action === 'AP_SetObjects'
          ? 'set'
          : 'add',
    ...publicationClauses(node, source),
  }),
  DefineStmt(node, source) {
    if (node.kind === 'OBJECT_AGGREGATE') return createAggregate(node, source);
    const { name } = nameOf(node.defnames);
    if (node.kind === 'OBJECT_TYPE')
      return { kind: 'opaque', reason: 'It defines a base type', words: ['create', name] };
    const options = optionMap(node.definition);
    const operands = ['leftarg', 'rightarg']
      .flatMap((side) => nodeAs(options.get(side), 'TypeName') ?? [])
      .map(typeText);
    return other(
      otherKind(node.kind),
      node.kind === 'OBJECT_OPERATOR' ? `${name}(${operands})` : quoteIdent(name),
      source,
    );
  },
  RuleStmt: ({ rulename = '', relation }, source) => ({
    ...other('RULE', `${quoteIdent(rulename)} ON ${quoteIdent(relation?.relname ?? '')}`, source),
    table: relationName(relation),
  }),
  CreateStatsStmt: ({ defnames, relations }, source) => ({
    ...other('STATISTICS', quoteIdent(nameOf(defnames).name), source),
    table: relationName(listOf(relations, 'RangeVar')[0]),
  }),
  CreateEventTrigStmt: ({ trigname = '', eventname, whenclause, funcname }, source) => ({
    ...other('EVENT TRIGGER', quoteIdent(trigname), source),
    uses: { calls: [{ ...nameOf(funcname), argumentCount: 0, at: 0, end: 0 }] },
    onEvent: eventname,
    tags: orAbsent(namesOf(itemsOf(optionMap(whenclause).get('tag'))).map((tag) => tag.toUpperCase())),
  }),
  CreateCastStmt: ({ sourcetype, targettype }, source) =>
    other('CAST', `(${typeText(sourcetype)} AS ${typeText(targettype)})`, source),
  CreateFdwStmt: ({ fdwname = '' }, source) => other('FOREIGN DATA WRAPPER', quoteIdent(fdwname), source),
  CreateForeignServerStmt: ({ servername = '' }, source) => other('SERVER', quoteIdent(servername), source),
  CreateOpClassStmt: ({ opclassname }, source) => other('OPERATOR CLASS', quoteIdent(nameOf(opclassname).name), source),
  CreateOpFamilyStmt: ({ opfamilyname }, source) =>
    other('OPERATOR FAMILY', quoteIdent(nameOf(opfamilyname).name), source),
  ImportForeignSchemaStmt: (_, { text }) => ({
    kind: 'opaque',
    reason: 'Only the foreign server knows which tables it imports',
    words: ['create', ...wordsIn(text)],
  }),
};
