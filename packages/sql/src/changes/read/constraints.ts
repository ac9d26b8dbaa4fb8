import { quoteIdent } from '@sbtools/schema';
import { type Ast, itemsOf, namesOf, nodeAs, orAbsent, outputName } from '../../text/index.js';
import type { ConstraintDefinition, IndexKey, NotNullClauses } from '../model/index.js';
import { expressionAfter, expressionOf } from './expressions.js';
import { pathSql, relationName } from './nodes.js';
import type { Source } from './source.js';

const ACTIONS = new Map([
  ['r', 'RESTRICT'],
  ['c', 'CASCADE'],
  ['n', 'SET NULL'],
  ['d', 'SET DEFAULT'],
]);

const words = (...parts: (string | undefined | false)[]): string | undefined =>
  parts.filter(Boolean).join(' ') || undefined;

/** A key of an index, given the tokens that spell it. */
function indexKey(source: Source, element: Ast.IndexElem, [from]: readonly [number, number]): IndexKey {
  const { name, expr, collation, opclass, ordering, nulls_ordering } = element;
  const isDescending = ordering === 'SORTBY_DESC';
  const nulls =
    nulls_ordering === (isDescending ? 'SORTBY_NULLS_LAST' : 'SORTBY_NULLS_FIRST') &&
    (isDescending ? 'NULLS LAST' : 'NULLS FIRST');
  const suffix = words(
    collation && `COLLATE ${pathSql(collation)}`,
    opclass && pathSql(opclass),
    isDescending && 'DESC',
    nulls,
  );
  const column = name ?? namesOf(nodeAs(expr, 'ColumnRef')?.fields).at(-1);
  if (column !== undefined || !expr) return { column, label: column ?? '', suffix };
  const [inside, closing] = source.inParentheses(from);
  const expression = expressionOf(source, expr, inside === from + 1 ? [inside, closing] : [from, closing + 1]);
  return { expression, label: outputName(expr) ?? 'expr', suffix };
}

export function indexKeys(source: Source, elements: readonly Ast.IndexElem[], listFrom: () => number): IndexKey[] {
  const ranges = elements.some(({ expr }) => expr) ? source.listAt(listFrom()) : [];
  return elements.map((element, position) => indexKey(source, element, ranges[position] ?? [0, 0]));
}

function foreignKeyClauses({
  fk_matchtype,
  fk_upd_action = '',
  fk_del_action = '',
  fk_del_set_cols,
}: Ast.Constraint): string | undefined {
  const [onUpdate, onDelete] = [ACTIONS.get(fk_upd_action), ACTIONS.get(fk_del_action)];
  const columns = fk_del_set_cols && `(${namesOf(fk_del_set_cols).map(quoteIdent).join(', ')})`;
  return words(
    fk_matchtype === 'f' && 'MATCH FULL',
    onUpdate && `ON UPDATE ${onUpdate}`,
    onDelete && `ON DELETE ${onDelete}`,
    columns,
  );
}

export const notNullOf = ({
  keys,
  conname,
  skip_validation,
  is_no_inherit,
}: Ast.Constraint): NotNullClauses & { column: string } => ({
  column: namesOf(keys)[0] ?? '',
  name: conname,
  notValid: skip_validation,
  noInherit: is_no_inherit,
});

/** Undefined for NOT NULL, DEFAULT and the other clauses that only the grammar counts as constraints. */
export function constraintOf(source: Source, node: Ast.Constraint, column?: string): ConstraintDefinition | undefined {
  const { contype, conname: name, location } = node;
  const timing = words(
    (node.deferrable || node.initdeferred) && 'DEFERRABLE',
    node.initdeferred && 'INITIALLY DEFERRED',
  );
  const own = (written: Ast.Constraint['keys']): string[] => (column === undefined ? namesOf(written) : [column]);
  const include = orAbsent(namesOf(node.including));
  const notEnforced = !node.is_enforced || undefined;
  const validity = { notValid: node.skip_validation || notEnforced, notEnforced };
  switch (contype) {
    case 'CONSTR_CHECK': {
      const expression = expressionAfter(source, node.raw_expr, 'check', source.indexAt(location));
      return {
        type: 'check',
        name,
        columns: [],
        expression,
        ...validity,
        noInherit: node.is_no_inherit,
      };
    }
    case 'CONSTR_PRIMARY':
    case 'CONSTR_UNIQUE': {
      const type = contype === 'CONSTR_PRIMARY' ? 'primary_key' : 'unique';
      return {
        type,
        name,
        columns: own(node.keys),
        include,
        nullsNotDistinct: node.nulls_not_distinct,
        usingIndex: node.indexname,
        temporal: node.without_overlaps,
        suffix: timing,
      };
    }
    case 'CONSTR_FOREIGN': {
      const references = { table: relationName(node.pktable), columns: namesOf(node.pk_attrs) };
      return {
        type: 'foreign_key',
        name,
        columns: own(node.fk_attrs),
        references,
        temporal: node.fk_with_period,
        ...validity,
        suffix: words(foreignKeyClauses(node), timing),
      };
    }
    case 'CONSTR_EXCLUSION': {
      const pairs = (node.exclusions ?? []).map(itemsOf);
      const start = source.indexAt(location);
      const keys = indexKeys(
        source,
        pairs.map(([element]) => nodeAs(element, 'IndexElem') ?? {}),
        () => start,
      ).map((key, position) => ({
        ...key,
        suffix: words(key.suffix, 'WITH', namesOf(itemsOf(pairs[position]?.[1])).at(-1)),
      }));
      const expression = expressionAfter(source, node.where_clause, 'where', start);
      return {
        type: 'exclusion',
        name,
        columns: [],
        keys,
        method: node.access_method ?? 'btree',
        include,
        expression,
        suffix: timing,
      };
    }
    default:
      return undefined;
  }
}
