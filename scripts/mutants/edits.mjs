import { qualifiedName, quoteIdent, tableIdOf } from '@sbtools/schema';
import { tokenize } from '@sbtools/sql/text';

const STARTS_CONDITION = /^(where|if|elsif|on|when|and|or)$/;
const ENDS_CONDITION = /^(and|or|then|order|group|limit|returning|union|into|loop|for|join|left|inner|where|;|,)$/;

const tokensOf = (sql) =>
  [...tokenize(sql)]
    .filter(({ kind }) => kind !== 'comment')
    .map((token) => ({ ...token, word: sql.slice(token.start, token.end).toLowerCase() }));

/** The last token of the operand that begins at `from`, or with a `step` of -1 the first of the one that ends there. */
function edgeOf(tokens, from, step) {
  const [open, close] = step > 0 ? '()' : ')(';
  let [depth, at] = [0, from];
  for (; tokens[at]; at += step) {
    const { word } = tokens[at];
    if (depth === 0 && (word === close || (step > 0 ? ENDS_CONDITION : STARTS_CONDITION).test(word))) break;
    depth += Number(word === open) - Number(word === close);
  }
  return at - step;
}

/** Each text that one edit makes of some SQL. `siblingsOf` gives the columns that could be mistaken for one. */
function editsOf(sql, siblingsOf) {
  const tokens = tokensOf(sql);
  const replaced = (first, last, text) => sql.slice(0, tokens[first].start) + text + sql.slice(tokens[last].end);
  return tokens.flatMap(({ word, kind }, at) => {
    if (word === 'and' && tokens[at - 2]?.word !== 'between') {
      const [first, last] = [edgeOf(tokens, at - 1, -1), edgeOf(tokens, at + 1, 1)];
      if (first >= at || last <= at) return [];
      return [
        { edit: 'AND to OR', text: replaced(at, at, 'OR') },
        { edit: 'drop a conjunct', text: replaced(first, at, '') },
        { edit: 'drop a conjunct', text: replaced(at, last, '') },
      ];
    }
    const isCompared = tokens[at + 1]?.word === '=' || [1, 3].some((back) => tokens[at - back]?.word === '=');
    if (kind !== 'word' || !isCompared || ['.', '('].includes(tokens[at + 1]?.word)) return [];
    return siblingsOf(word).map((name) => ({ edit: 'swap a column', text: replaced(at, at, quoteIdent(name)) }));
  });
}

/** Statements that each weaken one policy or function, with the table or function that they change. */
export function mutantsOf(graph) {
  const siblingsIn = (sql, own) => (word) => {
    const tables = graph.tables.filter(({ id, name }) => id === own || new RegExp(`\\b${name}\\b`).test(sql));
    const names = tables.flatMap(({ columns }) => {
      const type = columns.find(({ name }) => name === word)?.type;
      return /uuid|int/.test(type) ? columns.filter((column) => column.type === type).map(({ name }) => name) : [];
    });
    return [...new Set(names)].filter((name) => name !== word).slice(0, 2);
  };
  const ofPolicies = graph.policies.flatMap((policy) =>
    Object.entries({ using: policy.using, 'with check': policy.withCheck }).flatMap(([clause, sql = '']) =>
      editsOf(sql, siblingsIn(sql, tableIdOf(policy))).map(({ edit, text }) => ({
        edit,
        objectId: tableIdOf(policy),
        changedId: policy.id,
        before: sql,
        sql: `alter policy ${quoteIdent(policy.name)} on ${qualifiedName({ ...policy, name: policy.table })}\n  ${clause} (${text});`,
      })),
    ),
  );
  const guarding = graph.functions.filter(
    ({ extension, language, body }) => !extension && /sql$/.test(language) && /auth\.|\bwhere\b/i.test(body),
  );
  const ofFunctions = guarding.flatMap(({ id, body, definition }) =>
    editsOf(body, siblingsIn(body)).map(({ edit, text }) => ({
      edit,
      objectId: id,
      changedId: id,
      before: body,
      sql: `${definition.replace(body, () => text)};`,
    })),
  );
  return [...ofPolicies, ...ofFunctions];
}
