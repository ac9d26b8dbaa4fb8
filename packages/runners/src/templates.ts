import { locator, type Span, tokenize } from '@sbtools/sql/text';

export interface TemplateTag {
  text: string;
  line: number;
}

/** The openings of Go's, Jinja's, Handlebars', ERB's and the shell's tags. None is SQL outside a string. */
const OPENING = /\{\{|\{%|<%[=-]|\$\{/y;

/** The first tag of a template language. */
export function findTemplateTag(sql: string): TemplateTag | undefined {
  if (!new RegExp(OPENING.source).test(sql)) return undefined;
  // The rows of a COPY are data, and may hold anything.
  const script = sql.replace(/(?<=\bfrom\s+stdin\b[^;]{0,200};)[\s\S]*?\n\\\./gi, (rows) =>
    rows.replace(/[^\n]/g, ' '),
  );
  for (const { kind, start } of tokenize(script)) {
    OPENING.lastIndex = start;
    if (kind !== 'symbol' || !OPENING.test(script)) continue;
    const [text = ''] = /^[^\n]{0,60}?(?:\}+|%>)|^.{2}/.exec(script.slice(start, start + 64)) ?? [];
    return { text, line: locator(sql)(start).line };
  }
  return undefined;
}

/** Puts a name of the same length in each placeholder's place, which keeps the SQL readable and its columns true. */
export function withStandIns(sql: string, placeholders: readonly Span[]): string {
  let [result, position] = ['', 0];
  for (const { start, end } of placeholders) {
    if (start < position) continue;
    result += sql.slice(position, start) + sql.slice(start, end).replace(/\W/g, '_');
    position = end;
  }
  return result + sql.slice(position);
}

/** Leaves out those in comments, whose values change nothing. */
export function outsideComments(sql: string, placeholders: readonly Span[]): Span[] {
  if (placeholders.length === 0) return [];
  const comments = [...tokenize(sql)].filter(({ kind }) => kind === 'comment');
  return placeholders
    .filter(({ start }) => !comments.some((comment) => comment.start <= start && start < comment.end))
    .sort((left, right) => left.start - right.start);
}
