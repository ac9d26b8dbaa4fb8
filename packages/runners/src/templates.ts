import { betweenTags, locator, type Span, statementsOf, tokenize } from '@sbtools/sql/text';

export interface TemplateTag {
  text: string;
  line: number;
}

/** The openings of Go's, Jinja's, Handlebars', ERB's and the shell's tags. None is SQL outside a string. */
const OPENING = /\{\{|\{%|<%[=-]|\$\{/y;

const OTHER_LANGUAGE = /\blanguage\s+['"]?(?!sql\b|plpgsql\b)\w/i;

/** Where the first tag is in SQL, or in the bodies of its DO blocks and functions. */
function offsetOfTag(sql: string, readsBodies: boolean): number | undefined {
  let previous = '';
  for (const token of tokenize(sql)) {
    OPENING.lastIndex = token.start;
    if (token.kind === 'symbol' && OPENING.test(sql)) return token.start;
    if (token.kind === 'dollar' && readsBodies && /^(do|as|plpgsql)$/i.test(previous)) {
      const [start, end] = betweenTags(sql, token);
      const inner = offsetOfTag(sql.slice(start, end), true);
      if (inner !== undefined) return start + inner;
    }
    previous = sql.slice(token.start, Math.min(token.end, token.start + 8));
  }
  return undefined;
}

/** The first tag of a template language. */
export function findTemplateTag(sql: string): TemplateTag | undefined {
  const mayHaveTag = (text: string): boolean => new RegExp(OPENING.source).test(text);
  for (const { kind, text, start } of mayHaveTag(sql) ? statementsOf(sql) : []) {
    const offset = kind === 'sql' && mayHaveTag(text) ? offsetOfTag(text, !OTHER_LANGUAGE.test(text)) : undefined;
    if (offset === undefined) continue;
    const [tag = ''] = /^[^\n]{0,60}?(?:\}+|%>)|^.{2}/.exec(text.slice(offset, offset + 64)) ?? [];
    return { text: tag, line: locator(sql)(start + offset).line };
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
