import { SbtError } from '@sbtools/sdk';
import { type Ast, type Node, nodeAs, type Parsed, type Parser, tokenize } from '@sbtools/sql/text';

/** A piece of SQL from a flag, known to be exactly what the flag is for. */
export interface Fragment<Tree = Node> {
  sql: string;
  tree: Tree;
}

export const invalid = (message: string, hint: string): SbtError => new SbtError('INVALID_INPUT', message, { hint });

/** A line comment would swallow the SQL that is written after the fragment. */
function withoutComments(text: string): string {
  let [result, position] = ['', 0];
  for (const { kind, start, end, unterminated } of tokenize(text)) {
    if (kind !== 'comment' || unterminated) continue;
    result += `${text.slice(position, start).trimEnd()} `;
    position = end;
  }
  return (result + text.slice(position)).trim();
}

/** Whether the text closes a bracket that it did not open, or ends a statement. */
function escapes(sql: string): boolean {
  let depth = 0;
  return [...tokenize(sql)].some(({ kind, start }) => {
    const symbol = kind === 'symbol' ? sql[start] : '';
    if (symbol === '(') depth++;
    return symbol === ';' || (symbol === ')' && --depth < 0);
  });
}

function read<Tree>(
  flag: string,
  what: string,
  text: string,
  parse: (sql: string) => Parsed<Tree | undefined>,
): Fragment<Tree> {
  const sql = withoutComments(text);
  const { tree, error } = escapes(sql) || sql.includes('\0') ? { tree: undefined, error: undefined } : parse(sql);
  if (tree !== undefined) return { sql, tree };
  throw invalid(
    `--${flag} is not ${what}${error ? `: ${error.message}` : ''}`,
    `Give just ${what}, with nothing after it.`,
  );
}

function within<Tree>(
  parser: Parser,
  statement: string,
  pick: (node: Node) => Tree | undefined,
): Parsed<Tree | undefined> {
  const { tree, error } = parser.statement(statement);
  return error ? { error } : { tree: pick(tree) };
}

export const readType = (parser: Parser, flag: string, text: string): Fragment<Ast.TypeName> =>
  read(flag, 'one type', text, (sql) => {
    const parsed = parser.type(sql);
    return parsed.tree?.setof ? { tree: undefined } : parsed;
  });

export function readExpression(parser: Parser, flag: string, text: string): Fragment {
  const { sql, tree } = read(flag, 'one expression', text, parser.expression);
  return { sql: /^(select|with|values|table)\b/i.test(sql) ? `(${sql})` : sql, tree };
}

export const readQuery = (parser: Parser, text: string): Fragment<Ast.SelectStmt> =>
  read('query', 'one SELECT query', withoutComments(text).replace(/;$/, ''), (sql) =>
    within(parser, sql, (node) => {
      const select = nodeAs(node, 'SelectStmt');
      return /"(intoClause|(Insert|Update|Delete|Merge)Stmt)":/.test(JSON.stringify(select ?? {})) ? undefined : select;
    }),
  );

export const readColumnDefinition = (parser: Parser, text: string): Fragment<Ast.ColumnDef> =>
  read('column', 'one column, such as "title text"', text, (sql) =>
    within(parser, `create table t (${sql})`, (node) => {
      const [only, ...others] = nodeAs(node, 'CreateStmt')?.tableElts ?? [];
      return others.length === 0 ? nodeAs(only, 'ColumnDef') : undefined;
    }),
  );

/** An option smuggled in beside a signature would show as one more than the two given here. */
function signature(parser: Parser, args: string, returns: string): Parsed<Ast.CreateFunctionStmt | undefined> {
  return within(parser, `create function f(${args}) returns ${returns} language sql as ''`, (node) => {
    const statement = nodeAs(node, 'CreateFunctionStmt');
    return statement?.options?.length === 2 ? statement : undefined;
  });
}

export const readArguments = (parser: Parser, text: string): Fragment<Ast.CreateFunctionStmt> =>
  read('args', 'a list of arguments', text, (sql) => signature(parser, sql, 'void'));

export const readResult = (parser: Parser, text: string): Fragment<Ast.CreateFunctionStmt> =>
  read('returns', 'one result type', text, (sql) => signature(parser, '', sql));
