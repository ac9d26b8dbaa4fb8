import { quoteIdent, type Routine } from '@sbtools/schema';
import type { Name } from '../changes/index.js';
import type { Catalog } from '../fold/catalog.js';
import { identifierOf, TokenList, tokenize, wordsOf } from '../text/index.js';
import { VOLATILE_FUNCTIONS } from '../types/built-in-facts.js';

/** The usual names of id generators in third-party extensions, which are volatile. */
const GENERATOR = /uuid|ulid|ksuid|nanoid|random/;
const MAX_INLINING = 8;
const QUERY_WORDS = new Set(['select', 'where', 'limit', 'union', 'over', 'count', 'sum', 'min', 'max']);

function callsIn(sql: string): (Name & { hasArguments: boolean })[] {
  const parts = [...tokenize(sql)].filter(({ kind }) => kind !== 'comment');
  return parts.flatMap((token, index) => {
    const [qualifier, dot, next] = [parts[index - 2], parts[index - 1], parts[index + 1]];
    const name = identifierOf(sql, token);
    if (name === undefined || !next || sql[next.start] !== '(') return [];
    const hasArguments = sql[parts[index + 2]?.start ?? 0] !== ')';
    if (dot && qualifier && sql[dot.start] === '.') return { schema: identifierOf(sql, qualifier), name, hasArguments };
    const isKeyword = token.kind === 'word' && quoteIdent(name) !== name;
    return isKeyword ? [] : { name, hasArguments };
  });
}

/** The planner puts a simple SQL function's expression in the call's place, and checks that instead. */
function inlinedBody({ language, security, settings, returnsSet, body }: Routine): string | undefined {
  if (language !== 'sql' || security === 'definer' || settings || returnsSet) return undefined;
  const expression = /^\s*(?:begin\s+atomic\s+)?(?:select|return)\b([^;]*)(?:;\s*(?:end;?\s*)?)?$/is.exec(body)?.[1];
  const list = new TokenList(expression ?? '');
  // Inside parentheses, FROM belongs to a call such as extract().
  const isQuery = list.seek(0, 'from') < list.tokens.length || wordsOf(list.text).some((word) => QUERY_WORDS.has(word));
  return isQuery ? undefined : expression;
}

/** The name of a function that makes an expression give a new value for each row, if there is one. */
export function volatileCallIn(sql: string, catalog: Catalog, depth = 0): string | undefined {
  return callsIn(sql).find((call) => {
    const overloads = catalog.functions(call);
    if (overloads.length === 0) {
      const isKnownPlace = [undefined, 'pg_catalog', 'extensions'].includes(call.schema);
      // VOLATILE is the default, so that is what a function from outside the history most likely is.
      return (
        VOLATILE_FUNCTIONS.has(call.name) ||
        (!/^uuid_(generate_v[35]|nil|ns_)/.test(call.name) && (!isKnownPlace || GENERATOR.test(call.name)))
      );
    }
    const fitting = overloads.filter(({ args }) => args.length > 0 === call.hasArguments);
    return (fitting.length > 0 ? fitting : overloads).some((routine) => {
      if (routine.volatility !== 'volatile') return false;
      const body = depth < MAX_INLINING ? inlinedBody(routine) : undefined;
      return body === undefined || volatileCallIn(body, catalog, depth + 1) !== undefined;
    });
  })?.name;
}
