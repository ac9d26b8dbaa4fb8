import { UNCOMPARED } from './literals.js';

/**
 * What a piece of SQL is made of, in order, without all that a server adds or rewrites when it prints it back: casts,
 * parentheses, schemas, aliases, and the expansions of IN, BETWEEN and CASE.
 */
export type Atom =
  | { kind: 'word'; text: string }
  | { kind: 'column'; text: string; table?: string }
  | { kind: 'literal'; text: string; type?: string }
  | { kind: 'star' };

type Fields = Readonly<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {});
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const namesOf = (value: unknown): string[] =>
  listOf(value).map((item) => String(fieldsOf(fieldsOf(item).String).sval ?? '*'));
const word = (text: unknown): Atom => ({ kind: 'word', text: String(text) });

/** A server rewrites the positions and aliases of ORDER BY and GROUP BY as whole expressions, so those are not compared. */
const IGNORED = new Set([
  'alias',
  'aliascolnames',
  'coldeflist',
  'distinctClause',
  'groupClause',
  'sortClause',
  'typeName',
]);

/** Fields whose value decides what a node means. */
const MEANINGFUL = new Set([
  'agg_distinct',
  'all',
  'booltesttype',
  'jointype',
  'nulltesttype',
  'op',
  'relname',
  'subLinkType',
]);

const boolean = (boolop: string, args: unknown[]): unknown =>
  args.length === 1 && boolop !== 'NOT_EXPR' ? args[0] : { BoolExpr: { boolop, args } };

const binary = (operator: string | undefined, lexpr: unknown, rexpr: unknown, kind = 'AEXPR_OP'): unknown => ({
  A_Expr: { kind, name: [{ String: { sval: operator } }], lexpr, rexpr },
});

const withoutCasts = (node: unknown): Fields =>
  fieldsOf(node).TypeCast ? withoutCasts(fieldsOf(fieldsOf(node).TypeCast).arg) : fieldsOf(node);

/** Spells a shorthand out in comparisons, as the server may have done. */
function expanded(node: unknown): unknown {
  const { kind, name, lexpr, rexpr } = fieldsOf(fieldsOf(node).A_Expr);
  const operator = namesOf(name).at(-1);
  const items = listOf(fieldsOf(fieldsOf(rexpr).List).items ?? fieldsOf(withoutCasts(rexpr).A_ArrayExpr).elements);
  const each = (boolop: string): unknown =>
    items.length === 0
      ? node
      : boolean(
          boolop,
          items.map((item) => binary(operator, lexpr, item)),
        );
  const [left, right] = [lexpr, rexpr].map((side) => listOf(fieldsOf(fieldsOf(side).RowExpr).args));
  switch (kind) {
    case 'AEXPR_IN':
      return each(operator === '=' ? 'OR_EXPR' : 'AND_EXPR');
    case 'AEXPR_OP_ANY':
      return each('OR_EXPR');
    case 'AEXPR_OP_ALL':
      return each('AND_EXPR');
    case 'AEXPR_BETWEEN':
      return boolean('AND_EXPR', [binary('>=', lexpr, items[0]), binary('<=', lexpr, items[1])]);
    case 'AEXPR_NOT_BETWEEN':
      return boolean('OR_EXPR', [binary('<', lexpr, items[0]), binary('>', lexpr, items[1])]);
    case 'AEXPR_NOT_DISTINCT':
      return boolean('NOT_EXPR', [binary(operator, lexpr, rexpr, 'AEXPR_DISTINCT')]);
    case 'AEXPR_OP':
      if (!left?.length || !right?.length || (operator !== '=' && operator !== '<>')) return node;
      return boolean(
        operator === '=' ? 'AND_EXPR' : 'OR_EXPR',
        left.map((item, index) => binary(operator, item, right[index])),
      );
    default:
      return node;
  }
}

function operands(boolop: unknown, args: unknown): unknown[] {
  return listOf(args)
    .map(expanded)
    .flatMap((argument) => {
      const inner = fieldsOf(fieldsOf(argument).BoolExpr);
      return inner.boolop === boolop && boolop !== 'NOT_EXPR' ? operands(boolop, inner.args) : [argument];
    });
}

function literal({ isnull, ival, fval, sval, boolval, bsval }: Fields): Atom {
  if (isnull) return word('null');
  if (boolval) return { kind: 'literal', text: String(fieldsOf(boolval).boolval ?? false), type: 'bool' };
  if (ival || fval)
    return { kind: 'literal', text: String(fieldsOf(ival).ival ?? fieldsOf(fval).fval ?? 0), type: 'numeric' };
  return { kind: 'literal', text: String(fieldsOf(sval).sval ?? fieldsOf(bsval).bsval ?? '') };
}

const READERS: Readonly<Record<string, (fields: Fields) => Atom[]>> = {
  A_Const: (fields) => [literal(fields)],
  A_Star: () => [{ kind: 'star' }],
  A_Expr: ({ kind, name, lexpr, rexpr }) => {
    const isSpecial = /DISTINCT|NULLIF|ANY|ALL/.test(String(kind));
    return [...atomsOf(lexpr), word(`${namesOf(name).at(-1)}${isSpecial ? kind : ''}`), ...atomsOf(rexpr)];
  },
  BoolExpr: ({ boolop, args }) => [word(boolop), ...operands(boolop, args).flatMap(atomsOf), word('end')],
  CaseExpr: ({ arg, args, defresult }) => [
    ...atomsOf([arg, args]),
    ...(defresult ? atomsOf(defresult) : [word('null')]),
  ],
  ColumnRef: ({ fields }) => {
    const [text = '', table] = namesOf(fields).reverse();
    // The server tells two uses of one table apart as t and t_1.
    return [text === '*' ? { kind: 'star' } : { kind: 'column', text, table: table?.replace(/(_\d+)+$/, '') }];
  },
  FuncCall: ({ funcname, ...rest }) => [word(namesOf(funcname).at(-1)), ...atomsOf(rest)],
  SubLink: ({ subLinkType, testexpr, operName, subselect }) => [
    word(`${subLinkType} ${namesOf(operName).at(-1) ?? '='}`),
    ...atomsOf([testexpr, subselect]),
  ],
  TypeCast: ({ arg, typeName }) => {
    const { names, arrayBounds, typmods } = fieldsOf(typeName);
    const atoms = atomsOf(arg);
    const [only] = atoms;
    if (!fieldsOf(arg).A_Const || only?.kind !== 'literal' || only.type) return atoms;
    const type = `${namesOf(names).at(-1)}${listOf(arrayBounds).length > 0 ? '[]' : ''}`;
    // INTERVAL '1' DAY keeps its unit outside the constant.
    return [{ ...only, type: type === 'interval' && listOf(typmods).length > 0 ? UNCOMPARED : type }];
  },
};

/** Takes any part of a parse tree. */
export function atomsOf(tree: unknown): Atom[] {
  if (Array.isArray(tree)) return tree.flatMap(atomsOf);
  return Object.entries(fieldsOf(expanded(tree))).flatMap(([key, value]) => {
    if (IGNORED.has(key)) return [];
    if (MEANINGFUL.has(key) && typeof value !== 'object') return value && value !== 'SETOP_NONE' ? [word(value)] : [];
    return READERS[key]?.(fieldsOf(value)) ?? atomsOf(value);
  });
}
