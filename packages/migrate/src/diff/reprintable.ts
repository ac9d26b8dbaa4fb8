import { tokenize } from '@sbtools/sql/text';

// PostgreSQL prints a few expressions in a form that, parsed again, prints differently. A plan that restated them as
// printed would leave a difference behind for ever.

interface Group {
  start: number;
  /** The AND or OR that joins its operands. */
  operator?: string;
  /** The group that is its first operand, and where that ends. */
  first?: { operator: string | undefined; end: number };
}

export const mayPrintDifferently = (sql: string): boolean => reprintable(sql) !== sql;

/**
 * `varchar IN (…)` prints its implicit cast of the array, which the parser would push down to each element; it is left
 * implicit. BETWEEN prints as an AND within an AND, which the parser would flatten; a cast that it then discards stops that.
 */
export function reprintable(sql: string): string {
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
