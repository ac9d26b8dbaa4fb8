import { type Ast, listOf, type Node, nodeAs, orAbsent } from '../text/index.js';
import type { Expr, Query, Select } from './model.js';
import { op } from './read-expression.js';
import { conditionsOf, outputsOf, queryOf, sourcesOf, tableSource, valuesRow, withOf } from './read-query.js';

type WriteClauses = Pick<Ast.UpdateStmt, 'relation' | 'whereClause' | 'returningClause' | 'withClause'>;

/** INSERT, UPDATE, DELETE, MERGE or TRUNCATE. */
export function writeOf(node: Node): Query | undefined {
  if ('InsertStmt' in node) return insertOf(node.InsertStmt);
  if ('UpdateStmt' in node) {
    const { fromClause, targetList } = node.UpdateStmt;
    return { ...targetOf('update', node.UpdateStmt, fromClause), sets: outputsOf(targetList) };
  }
  if ('DeleteStmt' in node) return targetOf('delete', node.DeleteStmt, node.DeleteStmt.usingClause);
  if ('MergeStmt' in node) return mergeOf(node.MergeStmt);
  if (!('TruncateStmt' in node)) return undefined;
  return { union: listOf(node.TruncateStmt.relations, 'RangeVar').map((relation) => targetOf('delete', { relation })) };
}

function targetOf(
  write: Select['write'],
  { relation, whereClause, returningClause, withClause }: WriteClauses,
  others: (Node | undefined)[] = [],
): Select {
  const where = conditionsOf(whereClause);
  const from = [tableSource(relation), ...others.flatMap((node) => sourcesOf(node, where))];
  return { write, ...withOf(withClause), from, where, outputs: outputsOf(returningClause?.exprs) };
}

const columnsOf = (targets: Node[] | undefined): string[] | undefined =>
  orAbsent(listOf(targets, 'ResTarget').map(({ name = '' }) => name));

function insertOf(insert: Ast.InsertStmt): Select {
  const [rows, columns] = [queryOf(insert.selectStmt), columnsOf(insert.cols)];
  const select = { ...targetOf('insert', insert), rows, columns };
  const update = rows && conflictOf(insert, rows, columns);
  return update ? { ...select, with: [...(select.with ?? []), ['', update]] } : select;
}

const withOutputNames = (query: Query, names: string[]): Query =>
  'union' in query
    ? { ...query, union: query.union.map((part) => withOutputNames(part, names)) }
    : { ...query, outputs: query.outputs.map(([, value], index) => [names[index] ?? '', value]) };

/** ON CONFLICT DO UPDATE, as an update of the rows that have the new row's key. The key must be among its columns. */
function conflictOf(
  { relation, onConflictClause }: Ast.InsertStmt,
  rows: Query,
  columns: string[] = [],
): Select | undefined {
  const { action, infer, targetList, whereClause } = onConflictClause ?? {};
  const keys = infer?.indexElems?.map((key) => nodeAs(key, 'IndexElem')?.name ?? '');
  if (action !== 'ONCONFLICT_UPDATE' || !keys?.every((key) => columns.includes(key))) return undefined;
  const target = tableSource(relation);
  const sameKey = keys.map((key) => op('=', { path: [target.alias, key] }, { path: ['excluded', key] }));
  return {
    write: 'update',
    from: [target, { alias: 'excluded', query: withOutputNames(rows, columns) }],
    where: [...sameKey, ...conditionsOf(whereClause)],
    outputs: [],
    sets: outputsOf(targetList),
  };
}

/** One write for each WHEN clause. That an earlier clause takes some of the rows is left out. */
function mergeOf(merge: Ast.MergeStmt): Query {
  const { relation, returningClause, sourceRelation, joinCondition } = merge;
  const writes = listOf(merge.mergeWhenClauses, 'MergeWhenClause').flatMap((clause): Select[] => {
    const { commandType, matchKind, condition, targetList, values } = clause;
    const clauses = { relation, returningClause };
    if (commandType === 'CMD_INSERT') {
      const where: Expr[] = conditionsOf(condition);
      const rows = { ...valuesRow(values), from: sourcesOf(sourceRelation, where), where };
      return [{ ...targetOf('insert', clauses), rows, columns: columnsOf(targetList) }];
    }
    if (commandType !== 'CMD_UPDATE' && commandType !== 'CMD_DELETE') return [];
    const verb = commandType === 'CMD_UPDATE' ? 'update' : 'delete';
    const write =
      matchKind === 'MERGE_WHEN_MATCHED'
        ? targetOf(verb, { ...clauses, whereClause: joinCondition }, [sourceRelation])
        : targetOf(verb, clauses);
    return [{ ...write, where: [...write.where, ...conditionsOf(condition)], sets: orAbsent(outputsOf(targetList)) }];
  });
  return { ...(writes.length === 1 && writes[0] ? writes[0] : { union: writes }), ...withOf(merge.withClause) };
}
