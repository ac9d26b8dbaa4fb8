import { tokenize } from '@sbtools/sql/text';

// PostgreSQL prints a few expressions in a form that, parsed again, prints differently. A plan writes them so that
// they print as in the desired schema, and the two databases then give the same dump.

interface Group {
  start: number;
  /** The AND or OR that joins its operands. */
  operator?: string;
  /** The group that is its first operand, and where that ends. */
  first?: { operator: string | undefined; end: number };
}

export const mayPrintDifferently = (sql: string): boolean => reprintable(sql) !== sql;

/** A constant with a cast, and no alias, as a whole item of a select list. */
const UNNAMED_CONSTANT =
  /(?:NULL|E?'(?:[^']|'')*')::(?:"(?:[^"]|"")*"|[a-z0-9_.[\]]|\([\d,]*\)| (?=[a-z]))+(?=,|\)|;|\s+(?:FROM|WHERE|UNION|INTERSECT|EXCEPT|ORDER|GROUP|LIMIT)\b|\s*$)/y;
const AFTER_SELECT_LIST = new Set(
  'FROM WHERE GROUP HAVING WINDOW ORDER LIMIT OFFSET FETCH UNION INTERSECT EXCEPT ;'.split(' '),
);

/** The parser would name such a column after its type, and PostgreSQL would then print that name. */
function withUnnamedColumnsKept(sql: string): string {
  if (!sql.includes('SELECT') || !/(NULL|')::/.test(sql)) return sql;
  const inSelectList = [false];
  let [result, position, previous] = ['', 0, ''];
  for (const { start, end } of tokenize(sql)) {
    const text = sql.slice(start, end);
    if (inSelectList.at(-1) && ['SELECT', 'DISTINCT', ','].includes(previous)) {
      UNNAMED_CONSTANT.lastIndex = start;
      if (UNNAMED_CONSTANT.test(sql)) {
        result += `${sql.slice(position, UNNAMED_CONSTANT.lastIndex)} AS "?column?"`;
        position = UNNAMED_CONSTANT.lastIndex;
      }
    }
    if (text === '(' || text === '[') inSelectList.push(false);
    else if (text === ')' || text === ']') inSelectList.pop();
    else if (text === 'SELECT' || (AFTER_SELECT_LIST.has(text) && previous !== 'DISTINCT'))
      inSelectList.splice(-1, 1, text === 'SELECT');
    previous = text;
  }
  return result + sql.slice(position);
}

export const reprintable = (sql: string): string => withUnnamedColumnsKept(withImplicitCasts(sql));

/**
 * `varchar IN (…)` prints its implicit cast of the array, which the parser would push down to each element; it is left
 * implicit. BETWEEN prints as an AND within an AND, which the parser would flatten; a cast that it then discards stops that.
 */
function withImplicitCasts(sql: string): string {
  if (!/\]\)::|\) (AND|OR) /.test(sql)) return sql;
  const edits: [start: number, end: number, text: string][] = [];
  const open: Group[] = [];
  for (const { start, end } of tokenize(sql)) {
    const [text, group] = [sql.slice(start, end), open.at(-1)];
    if (text === '(') open.push({ start });
    if (group && (text === 'AND' || text === 'OR') && !group.operator) {
      group.operator = text;
      if (group.first?.operator === text && group.first.end + 1 === start)
        edits.push([group.first.end, group.first.end, '::boolean']);
    }
    if (text !== ')' || !group) continue;
    open.pop();
    const outer = open.at(-1);
    if (outer?.start === group.start - 1) outer.first = { operator: group.operator, end };
    const cast = /^::(text|bpchar|character varying|numeric|bigint|double precision)\[\]/.exec(
      sql.slice(end, end + 24),
    )?.[0];
    const isArray = sql.startsWith('(ARRAY[', group.start) && sql[start - 1] === ']';
    if (cast && isArray && /(ANY|ALL) \($/.test(sql.slice(Math.max(0, group.start - 5), group.start)))
      edits.push([end, end + cast.length, '']);
  }
  edits.sort(([left], [right]) => right - left);
  return edits.reduce((text, [start, end, replacement]) => text.slice(0, start) + replacement + text.slice(end), sql);
}
