import { type Ast, namesOf, nodeAs, type Parser, type Statement, tokenize } from '@sbtools/sql/text';
import type { Declaration } from '../scaffolding.js';

/** The types that tell a function from its overloads. */
export const inputTypesOf = ({ parameters = [] }: Ast.CreateFunctionStmt): string =>
  parameters
    .flatMap((node) => nodeAs(node, 'FunctionParameter') ?? [])
    .filter(({ mode }) => mode !== 'FUNC_PARAM_OUT' && mode !== 'FUNC_PARAM_TABLE')
    .map(({ argType }) => `${namesOf(argType?.names).at(-1)}${argType?.arrayBounds ? '[]' : ''}`)
    .join();

/** Whether the statement is the CREATE of the object. */
export function declares(
  { text }: Statement,
  parser: Parser,
  { schema, name, kind, inputTypes }: Declaration,
): boolean {
  if (!/^create\s/i.test(text) || !text.toLowerCase().includes(name.replaceAll('"', '""').toLowerCase())) return false;
  const { tree } = parser.statement(text);
  const routine = nodeAs(tree, 'CreateFunctionStmt');
  const relation = kind === 'views' ? nodeAs(tree, 'ViewStmt')?.view : nodeAs(tree, 'CreateStmt')?.relation;
  const [ownName, ownSchema = 'public'] =
    kind === 'functions' ? namesOf(routine?.funcname).reverse() : [relation?.relname, relation?.schemaname];
  return ownName === name && ownSchema === schema && (!routine || inputTypesOf(routine) === inputTypes);
}

const TABLE_CONSTRAINT = /^(constraint|primary|unique|check|foreign|exclude)$/i;

/** A CREATE TABLE with one more column after its last. Undefined if it has no list of columns. */
export function withColumn(statement: string, column: string): string | undefined {
  const tokens = [...tokenize(statement)].filter(({ kind }) => kind !== 'comment');
  const textOf = ({ start, end }: { start: number; end: number }): string => statement.slice(start, end);
  const open = tokens.findIndex((token) => textOf(token) === '(');
  if (open < 0 || tokens.slice(0, open).some((token) => /^(of|as)$/i.test(textOf(token)))) return undefined;

  let [depth, first] = [0, open + 1];
  let last: { start: number; end: number; isFinal: boolean; next: number } | undefined;
  for (let index = open + 1; index < tokens.length && depth >= 0; index++) {
    const [token, head, tail] = [tokens[index], tokens[first], tokens[index - 1]];
    if (!token || !head || !tail) break;
    const text = token.kind === 'symbol' ? textOf(token) : '';
    depth += Number(text === '(' || text === '[') - Number(text === ')' || text === ']');
    if (depth >= 0 && (depth > 0 || text !== ',')) continue;
    if (index > first && !TABLE_CONSTRAINT.test(textOf(head)))
      last = { start: head.start, end: tail.end, isFinal: depth < 0, next: token.end };
    first = index + 1;
  }
  if (!last) return undefined;

  const indent = /\n([ \t]*)$/.exec(statement.slice(0, last.start))?.[1];
  if (indent === undefined) return `${statement.slice(0, last.end)}, ${column}${statement.slice(last.end)}`;
  // A comment at the end of the last column's line stays with that column.
  const from = last.isFinal ? last.end : last.next;
  const at = from + (/^[ \t]*--[^\r\n]*/.exec(statement.slice(from))?.[0].length ?? 0);
  const [comma, ownComma] = last.isFinal ? [',', ''] : ['', ','];
  return `${statement.slice(0, from)}${comma}${statement.slice(from, at)}\n${indent}${column}${ownComma}${statement.slice(at)}`;
}
