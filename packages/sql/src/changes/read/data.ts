import { type Expr, exprOf, queryOf } from '../../code/index.js';
import { type Ast, itemsOf, listOf, type Node, namesOf, nodeAs, orAbsent, scalarOf, walk } from '../../text/index.js';
import type { Change, ChangeOf, DataChange } from '../model/index.js';
import { expressionOf } from './expressions.js';
import { nameOf, type Readers, relationName } from './nodes.js';
import type { Source } from './source.js';
import { tableFromQuery } from './tables.js';
import { UseCollector } from './uses.js';

type Write = Ast.InsertStmt & Ast.UpdateStmt & Ast.DeleteStmt & Ast.MergeStmt;

const VERBS = { InsertStmt: 'insert', UpdateStmt: 'update', DeleteStmt: 'delete', MergeStmt: 'merge' } as const;
const WRITE_KINDS = Object.keys(VERBS) as (keyof typeof VERBS)[];

const once = <Item extends { schema?: string; name: string }>(items: Item[] = []): Item[] | undefined =>
  orAbsent([
    ...new Map(
      items.map((item) => [`${item.schema}.${item.name}.${Reflect.get(item, 'argumentCount')}`, item]),
    ).values(),
  ]);

function usesOf(collector: UseCollector): DataChange['uses'] {
  const { relations, calls, literals } = collector.uses();
  return { relations: once(relations), calls: once(calls), literals };
}

function has(tree: unknown, test: (select: Ast.SelectStmt) => unknown): true | undefined {
  let isFound = false;
  walk(tree, (node) => {
    isFound ||= 'SelectStmt' in node && Boolean(test(node.SelectStmt));
    return !isFound && !('A_Const' in node);
  });
  return isFound || undefined;
}

const isAlwaysTrue = (node: Node): boolean => {
  const { name, lexpr, rexpr } = nodeAs(node, 'A_Expr') ?? {};
  if (namesOf(name)[0] === '=' && nodeAs(lexpr, 'A_Const') && nodeAs(rexpr, 'A_Const'))
    return scalarOf(lexpr) === scalarOf(rexpr);
  return 'A_Const' in node && /^(t|true)$/.test(scalarOf(node) ?? '');
};

/** The writes of a statement: those in its WITH clause, and then its own. `whole` is the outermost statement. */
function writesOf(node: Node | undefined, source: Source, whole = node): DataChange[] {
  const kind = WRITE_KINDS.find((each) => nodeAs(node, each));
  const write: Write = (kind ? nodeAs(node, kind) : nodeAs(node, 'SelectStmt')) ?? {};
  const inner = listOf(write.withClause?.ctes, 'CommonTableExpr').flatMap(({ ctequery }) =>
    writesOf(ctequery, source, whole),
  );
  return kind ? [...inner, writeOf(VERBS[kind], write, source, whole)] : inner;
}

function writeOf(verb: DataChange['verb'], write: Write, source: Source, whole: Node | undefined): DataChange {
  const { relation, whereClause, onConflictClause } = write;
  const collector = new UseCollector(source);
  collector.visit(whole);
  const inserted = listOf(write.cols, 'ResTarget');
  const assigned = listOf(write.targetList ?? onConflictClause?.targetList, 'ResTarget');
  const select = nodeAs(write.selectStmt, 'SelectStmt');
  const rows = select?.valuesLists?.map(itemsOf) ?? [listOf(select?.targetList, 'ResTarget').map(({ val }) => val)];
  for (const row of rows) {
    for (const [position, { name: column }] of inserted.entries()) collector.literal(row[position], { column });
  }
  for (const { name: column, val } of assigned) collector.literal(val, { column });

  // A WHERE outside all parentheses is the statement's own.
  const from = whereClause && source.seek(0, 'where') + 1;
  const isOwnWhere = whereClause && from && whole && Object.values(whole).includes(write);
  const actions = listOf(write.mergeWhenClauses, 'MergeWhenClause').map(({ commandType }) => commandType);
  const set = assigned.map(({ name = '', val }): [string, Expr] => [name, exprOf(val)]);
  return {
    kind: 'data',
    verb,
    table: relationName(relation),
    alias: relation?.alias?.aliasname,
    only: (verb !== 'insert' && !relation?.inh) || undefined,
    columns: orAbsent(
      (verb === 'insert' ? inserted : assigned).flatMap(({ name = '', indirection }) => (indirection ? [] : name)),
    ),
    filtered: (whereClause && !isAlwaysTrue(whereClause)) || undefined,
    where: isOwnWhere ? expressionOf(source, whereClause, [from, source.seek(from, 'returning')]) : undefined,
    joined: (write.fromClause ?? write.usingClause) && true,
    limited: select?.valuesLists ? undefined : has(whole, ({ limitCount }) => limitCount),
    rowCount: verb === 'insert' && !select ? 1 : select?.valuesLists?.length,
    onConflict: onConflictClause && (onConflictClause.action === 'ONCONFLICT_UPDATE' ? 'update' : 'nothing'),
    mergeActions: orAbsent(
      (['insert', 'update', 'delete'] as const).filter((action) =>
        actions.includes(`CMD_${action.toUpperCase()}` as Ast.CmdType),
      ),
    ),
    uses: usesOf(collector),
    rows:
      relation?.relname === 'buckets'
        ? { source: queryOf(write.selectStmt), set, where: whereClause && exprOf(whereClause) }
        : undefined,
  };
}

/** `SELECT set_config(…)` with constants, which is how dumps set the search path. */
function settingsIn({ targetList, fromClause }: Ast.SelectStmt): ChangeOf<'set'>[] {
  return listOf(fromClause ? [] : targetList, 'ResTarget').flatMap(({ val }) => {
    const { funcname, args = [] } = nodeAs(val, 'FuncCall') ?? {};
    if (nameOf(funcname).name !== 'set_config' || !args.every((argument) => 'A_Const' in argument)) return [];
    const [name = '', value, local] = args.map(scalarOf);
    return { kind: 'set', name: name.toLowerCase(), value, local: /^(t|true|on)$/.test(local ?? '') || undefined };
  });
}

function select(node: Ast.SelectStmt, source: Source): Change[] {
  const whole = { SelectStmt: node };
  let first = node;
  while (first.larg) first = first.larg;
  if (first.intoClause)
    return [tableFromQuery(first.intoClause, expressionOf(source, whole, [0, source.tokens.length]))];
  const collector = new UseCollector(source);
  collector.visit(whole);
  const uses = usesOf(collector);
  const change: Change = {
    kind: 'select',
    uses,
    locksRows: has(whole, ({ lockingClause }) => lockingClause),
    query: uses.calls && queryOf(whole),
  };
  const settings = settingsIn(node);
  return settings.length > 0 && settings.length === node.targetList?.length
    ? settings
    : [...writesOf(whole, source), ...settings, change];
}

export const DATA_READERS: Readers = {
  InsertStmt: (node, source) => writesOf({ InsertStmt: node }, source),
  UpdateStmt: (node, source) => writesOf({ UpdateStmt: node }, source),
  DeleteStmt: (node, source) => writesOf({ DeleteStmt: node }, source),
  MergeStmt: (node, source) => writesOf({ MergeStmt: node }, source),
  SelectStmt: select,
  CallStmt({ funccall = {} }, source) {
    const collector = new UseCollector(source);
    collector.visit({ FuncCall: funccall });
    return {
      kind: 'select',
      isCall: true,
      uses: usesOf(collector),
      query: queryOf({ CallStmt: { funccall } }),
    };
  },
  CopyStmt: ({ relation, attlist, is_from }) =>
    is_from
      ? { kind: 'data', verb: 'copy', table: relationName(relation), columns: orAbsent(namesOf(attlist)), uses: {} }
      : { kind: 'other', statement: 'CopyStmt' },
};
