import { dollarQuote, inputArguments, quoteIdent, type Routine } from '@sbtools/schema';
import type { Parser } from '../text/index.js';
import type { Expr, Instruction, Query } from './model.js';
import { queryOf } from './read-sql.js';

/** A node of PostgreSQL's PL/pgSQL tree, which has no published types: one key, its kind, that holds its fields. */
type Wrapped = Record<string, Fields | undefined>;

interface Fields {
  query?: string | Wrapped;
  refname?: string;
  name?: string;
  fields?: { name?: string }[];
  elog_level?: number;
  varno?: number;
  retvarno?: number;
  curvar?: number;
  cursor_explicit_expr?: Wrapped;
  strict?: boolean;
  expr?: Wrapped;
  cond?: Wrapped;
  t_expr?: Wrapped;
  sqlstmt?: Wrapped;
  dynquery?: Wrapped;
  default_val?: Wrapped;
  target?: Wrapped;
  var?: Wrapped;
  action?: Wrapped | Wrapped[];
  exceptions?: Wrapped;
  datums?: Wrapped[];
  params?: Wrapped[];
  body?: Wrapped[];
  stmts?: Wrapped[];
  then_body?: Wrapped[];
  else_body?: Wrapped[];
  else_stmts?: Wrapped[];
  elsif_list?: Wrapped[];
  case_when_list?: Wrapped[];
  exc_list?: Wrapped[];
}

const ERROR_LEVEL = 21;
const OTHER: Expr = { op: 'other', args: [] };
const fieldsOf = (node: Wrapped | undefined): Fields => Object.values(node ?? {})[0] ?? {};

class Unreadable extends Error {}

/** Without a catalog the parser cannot tell a row type from a scalar, so each is declared as what its uses need. */
function standAlone({ args, body, returns, returnsSet }: Routine): string {
  const lowerBody = body.toLowerCase();
  const typeOf = (name: string): string => (lowerBody.includes(`${name.toLowerCase()}.`) ? 'record' : 'text');
  const declared = body.replace(
    /((?:\bdeclare\b|;)(?:\s|--.*\n)*)(\w+)\s+(?!constant\b|(?:ref)?cursor\b|record\b)(?:"?\w+"?\.)*"?\w+"?(?:\s*%\s*(?:row)?type)?(?=\s*(?:;|:=))/gi,
    (match, before: string, name: string) => (KEYWORDS.test(name) ? match : `${before}${name} ${typeOf(name)}`),
  );
  const list = args.map(
    ({ name = '', mode }) => `${mode === 'in' || mode === 'variadic' ? '' : 'out '}${name && quoteIdent(name)} text`,
  );
  const result = args.some(({ mode }) => mode !== 'in' && mode !== 'variadic')
    ? list.filter((each) => each.startsWith('out')).length > 1
      ? 'record'
      : 'text'
    : returns === 'void'
      ? 'void'
      : 'text';
  return `create function f(${list.join(', ')}) returns ${returnsSet ? 'setof ' : ''}${result} language plpgsql as ${dollarQuote(declared)}`;
}

const KEYWORDS =
  /^(end|return|perform|exit|continue|close|open|raise|execute|begin|else|truncate|select|analyze|loop|assert|notify|reset|call|lock|declare)$/i;

/** Undefined when the body cannot be read. `queries` are those read so far, since bodies repeat each other. */
export function readPlpgsql(
  routine: Routine,
  parser: Parser,
  queries: Map<string, Query | undefined>,
): Instruction[] | undefined {
  const root: Fields | undefined = parser.plpgsql(standAlone(routine)).tree;
  if (!root || Array.isArray(root.action)) return undefined;
  const datums = (root.datums ?? []).map(fieldsOf);
  const textOf = (node: Wrapped | string | undefined): string =>
    typeof node === 'object' ? textOf(fieldsOf(node).query) : (node ?? '');

  function query(sql: string): Query | undefined {
    if (!queries.has(sql)) {
      const { tree, error } = parser.statement(sql);
      if (error) throw new Unreadable();
      queries.set(sql, queryOf(tree));
    }
    return queries.get(sql);
  }

  function expression(sql: string): Expr {
    const read = sql === '' ? undefined : query(`select ${sql}`);
    const isBare = read && 'from' in read && read.from.length + read.where.length === 0;
    return (isBare && read.outputs[0]?.[1]) || (read ? { query: read, as: 'value' } : OTHER);
  }

  const namesIn = (target: Wrapped | undefined): string[] =>
    fieldsOf(target).fields?.map(({ name }) => name ?? '') ?? [fieldsOf(target).refname ?? ''];
  const bodyOf = (nodes: Wrapped[] = []): Instruction[] =>
    nodes.flatMap((node) => instructionsOf(Object.keys(node)[0]?.replace('PLpgSQL_stmt_', '') ?? '', fieldsOf(node)));
  const branch = (condition: Wrapped | undefined, body: Wrapped[] | undefined): [Expr, Instruction[]] => [
    expression(textOf(condition)),
    bodyOf(body),
  ];
  const otherwise = (body: Wrapped[] | undefined): [Expr, Instruction[]] => [{ value: true }, bodyOf(body)];

  /** A bare variable comes as its number, which is left out when it is 0. */
  function returned({ expr, retvarno = 0 }: Fields, isNext: boolean): Expr | undefined {
    if (expr) return expression(textOf(expr));
    const takesValue =
      routine.returns !== 'void' &&
      isNext === (routine.returnsSet ?? false) &&
      inputArguments(routine.args).length === routine.args.length;
    const name = takesValue ? datums[retvarno]?.refname : undefined;
    return name === undefined ? undefined : { path: [name] };
  }

  const execute = (sql: Fields['query'], { params }: Fields, into: string[] | undefined): Instruction => ({
    run: 'execute',
    sql: expression(textOf(sql)),
    into,
    using: params?.map((param) => expression(textOf(param))),
  });

  const opened = new Map<number, Query | undefined>();
  function cursorQuery({ curvar = 0 }: Fields): Query | undefined {
    const declared = datums[curvar]?.cursor_explicit_expr;
    return declared ? query(textOf(declared)) : opened.get(curvar);
  }

  function instructionsOf(kind: string, node: Fields): Instruction[] {
    switch (kind) {
      case 'block': {
        const handlers = fieldsOf(node.exceptions).exc_list?.map((handler) =>
          bodyOf([fieldsOf(handler).action ?? []].flat()),
        );
        return [{ run: 'block', body: bodyOf(node.body), handlers }];
      }
      case 'assign': {
        const [, target = '', value = ''] = /^(.*?):?=(.*)$/s.exec(textOf(node.expr)) ?? [];
        const variable = /^\s*"([^"]*)"/.exec(target)?.[1] ?? /\w+/.exec(target)?.[0].toLowerCase() ?? '';
        const isPart = /[.[]/.test(target);
        return [
          {
            run: 'assign',
            variable,
            value: isPart ? { op: 'other', args: [{ path: [variable] }, expression(value)] } : expression(value),
          },
        ];
      }
      case 'if':
        return [
          {
            run: 'if',
            branches: [
              branch(node.cond, node.then_body),
              ...(node.elsif_list ?? []).map(fieldsOf).map((each) => branch(each.cond, each.stmts)),
              otherwise(node.else_body),
            ],
          },
        ];
      case 'case': {
        // The parser rewrites `CASE x WHEN 1` as a test of a variable of its own.
        const subject = textOf(node.t_expr);
        const branches = (node.case_when_list ?? [])
          .map(fieldsOf)
          .map((each): [Expr, Instruction[]] => [
            expression(textOf(each.expr).replace(/"__Case__Variable_\d+__"/, () => `(${subject})`)),
            bodyOf(each.stmts),
          ]);
        return [{ run: 'if', branches: [...branches, otherwise(node.else_stmts)] }];
      }
      case 'fors':
        return [{ run: 'loop', into: namesIn(node.var), query: query(textOf(node.query)), body: bodyOf(node.body) }];
      case 'foreach_a':
        return [
          {
            run: 'loop',
            into: [datums[node.varno ?? 0]?.refname ?? ''],
            query: query(`select ${textOf(node.expr)}`),
            body: bodyOf(node.body),
          },
        ];
      case 'dynfors':
        return [execute(node.query, node, namesIn(node.var)), { run: 'loop', into: [], body: bodyOf(node.body) }];
      case 'loop':
      case 'while':
      case 'fori':
        return [{ run: 'loop', into: namesIn(node.var), body: bodyOf(node.body) }];
      case 'forc':
        return [{ run: 'loop', into: namesIn(node.var), query: cursorQuery(node), body: bodyOf(node.body) }];
      case 'exit':
        return node.cond
          ? [{ run: 'if', branches: [[expression(textOf(node.cond)), [{ run: 'leave' }]]] }]
          : [{ run: 'leave' }];
      case 'open':
        opened.set(node.curvar ?? 0, node.query ? query(textOf(node.query)) : undefined);
        return node.dynquery ? [execute(node.dynquery, node, undefined)] : [];
      case 'fetch': {
        const read = cursorQuery(node);
        return read && node.target ? [{ run: 'query', query: read, into: namesIn(node.target) }] : [];
      }
      case 'return':
      case 'return_next':
        return [
          {
            run: 'return',
            value: returned(node, kind === 'return_next'),
            next: kind === 'return_next' || undefined,
          },
        ];
      case 'return_query':
        if (node.dynquery)
          return [execute(node.dynquery, node, [RESULT]), { run: 'return', value: { path: [RESULT] }, next: true }];
        return [
          { run: 'return', value: { query: query(textOf(node.query)) ?? { union: [] }, as: 'array' }, next: true },
        ];
      case 'raise':
        return (node.elog_level ?? 0) >= ERROR_LEVEL ? [{ run: 'raise' }] : [];
      case 'assert':
        return [
          {
            run: 'if',
            branches: [
              [expression(textOf(node.cond)), []],
              [{ value: true }, [{ run: 'raise' }]],
            ],
          },
        ];
      case 'dynexecute':
        return [execute(node.query, node, node.target && namesIn(node.target))];
      case 'execsql':
      case 'perform':
      case 'call': {
        const read = query(textOf(node.sqlstmt ?? node.expr));
        return read
          ? [{ run: 'query', query: read, into: node.target && namesIn(node.target), strict: node.strict }]
          : [];
      }
      default:
        return [];
    }
  }

  try {
    const locals = datums.filter(
      ({ refname }) =>
        refname !== undefined && !refname.startsWith('$') && !routine.args.some(({ name }) => name === refname),
    );
    const declarations = locals.map(
      ({ refname = '', default_val }): Instruction => ({
        run: 'assign',
        variable: refname,
        value: default_val ? expression(textOf(default_val)) : { value: null },
      }),
    );
    return [...declarations, ...bodyOf([root.action ?? {}])];
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** No variable can have this name. */
const RESULT = '';
