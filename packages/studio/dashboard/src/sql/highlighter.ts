import './sql.css';
import { type Highlighter, tagHighlighter, tags } from '@lezer/highlight';

/** One set of colours for the editor and for quoted SQL. */
export const sqlHighlighter: Highlighter = tagHighlighter([
  { tag: tags.keyword, class: 'sql-keyword' },
  { tag: tags.string, class: 'sql-string' },
  { tag: tags.special(tags.string), class: 'sql-name' },
  { tag: [tags.number, tags.bool, tags.null], class: 'sql-number' },
  { tag: tags.typeName, class: 'sql-type' },
  { tag: tags.comment, class: 'sql-comment' },
]);
