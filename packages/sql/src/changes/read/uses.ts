import { MAX_NAME_BYTES } from '@sbtools/schema';
import {
  type Ast,
  isStar,
  itemsOf,
  listOf,
  type Node,
  namesOf,
  nodeAs,
  orAbsent,
  outputName,
  typeText,
} from '../../text/index.js';
import type { LiteralUse, RowSource, Scope, Span, TypeSource, Uses } from '../model/index.js';
import { nameInString } from '../name-in-string.js';
import { nameFrom, nameOf, relationName } from './nodes.js';
import type { Source } from './source.js';

/** Where a node stands: in which SELECT, and with which WITH queries in sight. */
interface Place {
  scope?: number;
  withQueries?: ReadonlyMap<string, { scope: number; columnNames?: string[] }>;
}

const BOOLEAN: TypeSource = { type: 'boolean' };
const TEXT: TypeSource = { type: 'text' };
const MAX_LITERALS = 50;
const VALUE_FUNCTION_TYPES = new Map([
  ['SVFOP_CURRENT_DATE', 'date'],
  ['SVFOP_CURRENT_TIMESTAMP', 'timestamptz'],
  ['SVFOP_LOCALTIMESTAMP', 'timestamp'],
]);

const stringIn = (node: Node | undefined): string | undefined => {
  const constant = nodeAs(node, 'A_Const')?.sval;
  return constant && (constant.sval ?? '');
};

/** Gathers what a tree refers to. Spans count from `base` in the statement's text; without it they are zero. */
export class UseCollector {
  private readonly lists: Required<Uses> = {
    calls: [],
    relations: [],
    columns: [],
    types: [],
    fields: [],
    literals: [],
    scopes: [],
  };

  constructor(
    private readonly source: Source,
    private readonly base?: number,
  ) {}

  uses(): Uses {
    const { calls, relations, columns, types, fields, literals, scopes } = this.lists;
    return {
      calls: orAbsent(calls),
      relations: orAbsent(relations),
      columns: orAbsent(columns),
      types: orAbsent(types),
      fields: orAbsent(fields),
      literals: orAbsent(literals),
      scopes: orAbsent(scopes),
    };
  }

  /** The span of the parts `from` to `to` of the dotted name at a location. */
  private span(location: number | undefined, from: number, to: number): Span {
    if (this.base === undefined || location === -1) return { at: 0, end: 0 };
    const first = this.source.indexAt(location);
    return { at: this.source.start(first + 2 * from) - this.base, end: this.source.end(first + 2 * to) - this.base };
  }

  literal(node: Node | undefined, use: Omit<LiteralUse, 'value'>): void {
    const { literals } = this.lists;
    const value = stringIn(node);
    for (const element of nodeAs(node, 'A_ArrayExpr')?.elements ?? nodeAs(node, 'List')?.items ?? [])
      this.literal(element, use);
    if (value === undefined || value.length > MAX_NAME_BYTES || literals.length >= MAX_LITERALS) return;
    const isRepeat = literals.some(
      (each) => each.value === value && each.column === use.column && each.type === use.type,
    );
    if (!isRepeat) literals.push({ value, ...use });
  }

  /** Visits a node, and tells where its type comes from if that is simple. */
  visit(node: Node | undefined, place: Place = {}): TypeSource | undefined {
    if (!node) return undefined;
    if ('ColumnRef' in node) return this.column(node.ColumnRef, place);
    if ('A_Const' in node) return constantType(node.A_Const);
    if ('FuncCall' in node) return this.call(node.FuncCall, place);
    if ('TypeCast' in node) return this.cast(node.TypeCast, place);
    if ('A_Expr' in node) return this.operation(node.A_Expr, place);
    if ('SelectStmt' in node) return { scope: this.select(node.SelectStmt, place) };
    if ('SubLink' in node) {
      const { testexpr, subselect, subLinkType } = node.SubLink;
      this.visit(testexpr, place);
      const inner = this.visit(subselect, place);
      return subLinkType === 'EXPR_SUBLINK'
        ? inner
        : subLinkType === 'ARRAY_SUBLINK'
          ? inner && { arrayOf: inner }
          : BOOLEAN;
    }
    if ('CaseExpr' in node) {
      const { arg, args, defresult } = node.CaseExpr;
      const branches = listOf(args, 'CaseWhen');
      this.visitAll([arg, ...branches.map(({ expr }) => expr)], place);
      return this.common([...branches.map(({ result }) => result), defresult], place);
    }
    if ('A_Indirection' in node) return this.parts(node.A_Indirection, place);
    if ('CoalesceExpr' in node) return this.common(node.CoalesceExpr.args, place);
    if ('MinMaxExpr' in node) return this.common(node.MinMaxExpr.args, place);
    if ('NamedArgExpr' in node) return void this.visit(node.NamedArgExpr.arg, place);
    if ('SQLValueFunction' in node) {
      const type = VALUE_FUNCTION_TYPES.get(node.SQLValueFunction.op ?? '');
      return type === undefined ? undefined : { type };
    }
    const write =
      nodeAs(node, 'InsertStmt') ??
      nodeAs(node, 'UpdateStmt') ??
      nodeAs(node, 'DeleteStmt') ??
      nodeAs(node, 'MergeStmt');
    if (write) return this.write(write, place);
    this.visitAll(Object.values(node), place);
    return 'BoolExpr' in node || 'NullTest' in node || 'BooleanTest' in node ? BOOLEAN : undefined;
  }

  private visitAll(value: unknown, place: Place): void {
    if (typeof value !== 'object' || value === null) return;
    const first = Array.isArray(value) ? undefined : Object.keys(value)[0];
    if (first !== undefined && first < 'a') this.visit(value as Node, place);
    else for (const child of Object.values(value)) this.visitAll(child, place);
  }

  private common(nodes: readonly (Node | undefined)[] = [], place: Place): TypeSource | undefined {
    const types = nodes
      .filter((node) => node && !nodeAs(node, 'A_Const')?.isnull)
      .map((node) => this.visit(node, place));
    return types.length > 0 && types.every((type) => type !== undefined) ? { common: types } : undefined;
  }

  private parts({ arg, indirection = [] }: Ast.A_Indirection, place: Place): TypeSource | undefined {
    let of = this.visit(arg, place);
    for (const step of indirection) {
      this.visit(step, place);
      const name = 'A_Star' in step ? '*' : nodeAs(step, 'String')?.sval;
      of = of && name !== undefined ? { field: this.lists.fields.push({ of, name }) - 1 } : undefined;
    }
    return of;
  }

  private column({ fields = [], location }: Ast.ColumnRef, { scope }: Place): TypeSource {
    const last = fields.length - 1;
    const name = nodeAs(fields[last], 'String')?.sval ?? '*';
    const qualifier =
      last > 0 ? { ...nameFrom(namesOf(fields.slice(0, last))), ...this.span(location, 0, last - 1) } : undefined;
    return { column: this.lists.columns.push({ name, qualifier, scope, ...this.span(location, last, last) }) - 1 };
  }

  private call(
    { funcname = [], args = [], location, agg_order, agg_filter, over }: Ast.FuncCall,
    place: Place,
  ): TypeSource {
    const name = nameOf(funcname);
    if (/^(next|curr|set)val$/.test(name.name)) this.relationInString(args[0]);
    const types = args.map((argument) => this.visit(argument, place) ?? null);
    this.visitAll([agg_order, agg_filter, over], place);
    const argumentTypes = this.base !== undefined && types.some((type) => type) ? types : undefined;
    const span = this.span(location, 0, name.schema === 'pg_catalog' ? 0 : funcname.length - 1);
    return { call: this.lists.calls.push({ ...name, argumentCount: args.length, argumentTypes, ...span }) - 1 };
  }

  private relationInString(node: Node | undefined): void {
    const text = stringIn(node);
    const span = this.span(nodeAs(node, 'A_Const')?.location, 0, 0);
    if (text) this.lists.relations.push({ ...nameInString(text), inString: true, ...span });
  }

  private cast({ arg, typeName: { names = [], location } = {}, typeName }: Ast.TypeCast, place: Place): TypeSource {
    const type = typeText(typeName);
    this.visit(arg, place);
    if (type === 'regclass') this.relationInString(arg);
    if (nameOf(names).schema === 'pg_catalog' || /^(text|uuid|jsonb|regclass|timestamptz|date)(\[\])?$/.test(type))
      return { type };
    this.literal(arg, { type });
    this.lists.types.push({ type, ...this.span(location, 0, names.length - 1) });
    return { type };
  }

  private operation({ kind, name, lexpr, rexpr }: Ast.A_Expr, place: Place): TypeSource | undefined {
    const operator = namesOf(name).at(-1) ?? '';
    const operands = [lexpr, rexpr].filter(Boolean).map((operand) => this.visit(operand, place) ?? null);
    if (kind === 'AEXPR_NULLIF') return undefined;
    for (const [one, other] of operator === '=' || operator === '<>'
      ? [
          [lexpr, rexpr],
          [rexpr, lexpr],
        ]
      : []) {
      const column = namesOf(nodeAs(one, 'ColumnRef')?.fields).at(-1);
      if (column !== undefined) this.literal(other, { column });
    }
    if (kind !== 'AEXPR_OP' || /^(=|<>|[<>]=?)$/.test(operator)) return BOOLEAN;
    return operator === '->>' || operator === '#>>' ? TEXT : { operator, operands };
  }

  private open(parent: number | undefined): [number, Scope] {
    const scope: Scope = { parent, sources: [], outputs: [] };
    return [this.lists.scopes.push(scope) - 1, scope];
  }

  private withClause(clause: Ast.WithClause | undefined, outer: Place): Place {
    let place = outer;
    for (const { ctename = '', aliascolnames, ctequery } of listOf(clause?.ctes, 'CommonTableExpr')) {
      const entry = { scope: this.lists.scopes.length, columnNames: orAbsent(namesOf(aliascolnames)) };
      const next = { ...place, withQueries: new Map(place.withQueries).set(ctename, entry) };
      this.visit(ctequery, clause?.recursive ? next : place);
      place = next;
    }
    return place;
  }

  private select(select: Ast.SelectStmt, outer: Place): number {
    const [index, scope] = this.open(outer.scope);
    const around = this.withClause(select.withClause, outer);
    const place = { ...around, scope: index };
    if (select.larg && select.rarg) {
      const sides = [this.select(select.larg, around), this.select(select.rarg, around)].map(
        (side) => this.lists.scopes[side]?.outputs ?? [],
      );
      const [left = [], right = []] = sides;
      const isAligned = sides.every((side) => side.every(({ name }) => name !== '*'));
      scope.outputs = left.map(({ name, from }, position) => {
        const other = isAligned ? right[position]?.from : undefined;
        return { name, from: name === '*' ? from : from && other && { common: [from, other] } };
      });
      return index;
    }
    for (const node of select.fromClause ?? []) this.from(node, scope, place);
    for (const { name, val } of listOf(select.targetList, 'ResTarget')) {
      const from = this.visit(val, place);
      const use = name === undefined && from && 'column' in from ? this.lists.columns[from.column] : undefined;
      if (use) use.namesOutput = true;
      scope.outputs.push({ name: name ?? (isStar(val) ? '*' : (outputName(val) ?? '?column?')), from });
    }
    if (select.valuesLists)
      scope.outputs = itemsOf(select.valuesLists[0]).map((_, position) => ({ name: `column${position + 1}` }));
    const {
      valuesLists,
      whereClause,
      groupClause,
      havingClause,
      windowClause,
      sortClause,
      distinctClause,
      limitCount,
    } = select;
    this.visitAll(
      [valuesLists, whereClause, groupClause, havingClause, windowClause, sortClause, distinctClause, limitCount],
      place,
    );
    return index;
  }

  private write(write: Ast.InsertStmt & Ast.UpdateStmt & Ast.DeleteStmt & Ast.MergeStmt, outer: Place): undefined {
    const [index, scope] = this.open(outer.scope);
    const place = { ...this.withClause(write.withClause, outer), scope: index };
    const { relation, withClause, fromClause = [], usingClause = [], sourceRelation, ...rest } = write;
    // The target table is checked by its own `data` change. Here it only supplies columns, which are left unknown.
    scope.sources.push({ alias: '' });
    scope.outputs.push({ name: '*' });
    for (const node of [...fromClause, ...usingClause, ...(sourceRelation ? [sourceRelation] : [])])
      this.from(node, scope, place);
    this.visitAll(rest, place);
  }

  private from(node: Node, scope: Scope, place: Place): void {
    const add = (alias: Ast.Alias | undefined, name: string, source: Partial<RowSource>): void => {
      const columnNames = orAbsent(namesOf(alias?.colnames)) ?? source.columnNames;
      scope.sources.push({ alias: alias?.aliasname ?? name, ...source, columnNames });
    };
    if ('RangeVar' in node) {
      const { alias, location } = node.RangeVar;
      const name = relationName(node.RangeVar);
      const withQuery = name.schema === undefined ? place.withQueries?.get(name.name) : undefined;
      const use = { ...name, aliased: alias && true, ...this.span(location, 0, Number(name.schema !== undefined)) };
      add(alias, name.name, withQuery ?? { relation: this.lists.relations.push(use) - 1 });
    } else if ('JoinExpr' in node) {
      const { larg, rarg, quals, usingClause, isNatural, alias } = node.JoinExpr;
      for (const side of [larg, rarg]) if (side) this.from(side, scope, place);
      const last = scope.sources.at(-1);
      if (last && usingClause) last.using = namesOf(usingClause);
      // The columns of a natural or aliased join are not worked out, so a source of unknown columns is added.
      if (isNatural || alias) add(alias, '', {});
      this.visit(quals, place);
    } else if ('RangeSubselect' in node) {
      const { subquery, alias, lateral } = node.RangeSubselect;
      const inner = this.visit(subquery, lateral ? place : { ...place, scope: scope.parent });
      add(alias, '', inner && 'scope' in inner ? inner : {});
    } else if ('RangeFunction' in node) {
      const { functions = [], alias, coldeflist } = node.RangeFunction;
      const [first, ...others] = functions.map((each) => itemsOf(each)[0]);
      const inner = this.visit(first, place);
      this.visitAll(others, place);
      const columnNames = orAbsent(listOf(coldeflist, 'ColumnDef').map(({ colname = '' }) => colname));
      add(alias, outputName(first) ?? '', { call: inner && 'call' in inner ? inner.call : undefined, columnNames });
    } else if ('RangeTableSample' in node && node.RangeTableSample.relation)
      this.from(node.RangeTableSample.relation, scope, place);
    else add(undefined, '', {});
  }
}

function constantType({ sval, fval, boolval, ival }: Ast.A_Const): TypeSource | undefined {
  if (fval) return /^-?\d+$/.test(fval.fval ?? '') ? undefined : { type: 'numeric' };
  return sval ? TEXT : boolval ? BOOLEAN : ival && { type: 'integer' };
}
