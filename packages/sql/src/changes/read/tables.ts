import { type Ast, listOf, type Node, namesOf, nodeAs, orAbsent, typeText } from '../../text/index.js';
import type { CreateTable, Expression } from '../model/index.js';
import { columnOf, sequenceClauses } from './columns.js';
import { constraintOf, indexKeys, notNullOf } from './constraints.js';
import { expressionOf } from './expressions.js';
import { optionsOf, type Readers, relationName } from './nodes.js';
import type { Source } from './source.js';

/** In the order of their bits. */
const LIKE_OPTIONS = [
  'comments',
  'compression',
  'constraints',
  'defaults',
  'generated',
  'identity',
  'indexes',
  'statistics',
  'storage',
];

const isTemporary = (relation: Ast.RangeVar | undefined): true | undefined =>
  relation?.relpersistence === 't' || undefined;
const isUnlogged = (relation: Ast.RangeVar | undefined): true | undefined =>
  relation?.relpersistence === 'u' || undefined;

/** `FOR VALUES …` or `DEFAULT`. */
export function boundText(source: Source, { is_default, location }: Ast.PartitionBoundSpec = {}): string {
  if (is_default) return 'DEFAULT';
  const from = source.indexAt(location);
  const [, firstEnd] = source.inParentheses(from);
  const end = source.word(firstEnd + 1) === 'to' ? source.inParentheses(firstEnd + 1)[1] : firstEnd;
  return `FOR VALUES ${source.slice(from, end + 1)}`;
}

function createTable(node: Ast.CreateStmt, source: Source): CreateTable {
  const { relation, partspec, partbound } = node;
  const parents = listOf(node.inhRelations, 'RangeVar').map(relationName);
  const change: CreateTable = {
    kind: 'createTable',
    table: relationName(relation),
    ifNotExists: node.if_not_exists,
    temporary: isTemporary(relation),
    unlogged: isUnlogged(relation),
    dropOnCommit: node.oncommit === 'ONCOMMIT_DROP' || undefined,
    columns: [],
    constraints: [],
    partitionOf: partbound && parents[0] && { table: parents[0], bound: boundText(source, partbound) },
    inherits: partbound ? undefined : orAbsent(parents),
    ofType: node.ofTypename && typeText(node.ofTypename),
    options: optionsOf(node.options),
    accessMethod: node.accessMethod === 'heap' ? undefined : node.accessMethod,
    tablespace: node.tablespacename === 'pg_default' ? undefined : node.tablespacename,
  };
  if (partspec) {
    const strategy = (partspec.strategy ?? '').replace('PARTITION_STRATEGY_', '');
    change.partitionBy = {
      strategy,
      keys: indexKeys(source, listOf(partspec.partParams, 'PartitionElem'), () => source.indexAt(partspec.location)),
    };
  }
  for (const element of node.tableElts ?? []) {
    if ('ColumnDef' in element) {
      const { column, constraints } = columnOf(source, element.ColumnDef);
      change.columns.push(column);
      change.constraints.push(...constraints);
    } else if ('TableLikeClause' in element) {
      const { relation: like, options = 0 } = element.TableLikeClause;
      change.columns.push({
        like: relationName(like),
        including: LIKE_OPTIONS.filter((_, bit) => options & (1 << bit)),
      });
    } else {
      const clause = nodeAs(element, 'Constraint') ?? {};
      const constraint = constraintOf(source, clause);
      if (constraint) change.constraints.push(constraint);
      else change.notNulls = [...(change.notNulls ?? []), notNullOf(clause)];
    }
  }
  return change;
}

/** The query after AS, without a closing WITH … DATA or WITH … CHECK OPTION. */
function queryAfterAs(source: Source, node: Node | undefined): Expression {
  const { length } = source.tokens;
  const closing = [2, 3, 4].find(
    (count) => source.word(length - count) === 'with' && /^(data|option)$/.test(source.word(length - 1)),
  );
  const from = source.seek(0, 'as') + 1;
  return node ? expressionOf(source, node, [from, length - (closing ?? 0)]) : { text: '' };
}

export const tableFromQuery = (
  { rel, colNames, onCommit, skipData, options }: Ast.IntoClause,
  query: Expression,
): CreateTable => ({
  kind: 'createTable',
  table: relationName(rel),
  ...{
    temporary: isTemporary(rel),
    unlogged: isUnlogged(rel),
    dropOnCommit: onCommit === 'ONCOMMIT_DROP' || undefined,
  },
  ...{
    columns: [],
    constraints: [],
    query,
    columnNames: orAbsent(namesOf(colNames)),
    withNoData: skipData,
    options: optionsOf(options),
  },
});

export const TABLE_READERS: Readers = {
  CreateStmt: createTable,
  CreateForeignTableStmt: ({ base = {}, servername = '' }, source) => ({
    ...createTable(base, source),
    foreignServer: servername,
  }),
  CreateTableAsStmt({ into = {}, query, objtype, if_not_exists: ifNotExists }, source) {
    const change = tableFromQuery(into, queryAfterAs(source, query));
    if (objtype !== 'OBJECT_MATVIEW' || !change.query) return { ...change, ifNotExists };
    const { table: view, columnNames, withNoData, options } = change;
    return {
      kind: 'createView',
      view,
      materialized: true,
      query: change.query,
      columnNames,
      withNoData,
      options,
      ifNotExists,
    };
  },
  ViewStmt({ view, aliases, query, replace, options, withCheckOption = '' }, source) {
    const checkOption = /^(LOCAL|CASCADED)/.exec(withCheckOption)?.[0].toLowerCase();
    return {
      kind: 'createView',
      view: relationName(view),
      query: queryAfterAs(source, query),
      columnNames: orAbsent(namesOf(aliases)),
      options: checkOption ? { ...optionsOf(options), check_option: checkOption } : optionsOf(options),
      orReplace: replace,
      temporary: isTemporary(view),
    };
  },
  IndexStmt: (node, source) => ({
    kind: 'createIndex',
    table: relationName(node.relation),
    name: node.idxname,
    method: node.accessMethod ?? 'btree',
    keys: indexKeys(source, listOf(node.indexParams, 'IndexElem'), () => 0),
    include: orAbsent(listOf(node.indexIncludingParams, 'IndexElem').map(({ name = '' }) => name)),
    where:
      node.whereClause && expressionOf(source, node.whereClause, [source.seek(0, 'where') + 1, source.tokens.length]),
    unique: node.unique,
    nullsNotDistinct: node.nulls_not_distinct,
    options: optionsOf(node.options),
    concurrently: node.concurrent,
    ifNotExists: node.if_not_exists,
    only: !node.relation?.inh || undefined,
  }),
  CreateSeqStmt: ({ sequence, options, if_not_exists }) => ({
    kind: 'createSequence',
    sequence: relationName(sequence),
    clauses: sequenceClauses(options),
    ifNotExists: if_not_exists,
    temporary: isTemporary(sequence),
    unlogged: isUnlogged(sequence),
  }),
  AlterSeqStmt: ({ sequence, options, missing_ok }) => ({
    kind: 'alterSequence',
    sequence: relationName(sequence),
    clauses: sequenceClauses(options),
    ifExists: missing_ok,
  }),
};
