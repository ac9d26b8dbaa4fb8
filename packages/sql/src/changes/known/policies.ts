import type { ChangeOf, Expression } from '../model/index.js';
import { Source } from '../read/source.js';
import { firstChangeOf, MAX_REMEMBERED } from './remembering.js';

const ABOUT_POLICY = /^(?:create|alter)\s+policy\s/i;
const MAX_LENGTH = 20_000;
const STAND_IN = 'true';

interface Clause {
  field: 'using' | 'withCheck';
  start: number;
  end: number;
  text: string;
}

function clauseOf(source: Source, field: Clause['field'], keyword: string): Clause | undefined {
  const index = source.seek(0, keyword);
  if (source.word(index) !== keyword) return undefined;
  const [from, to] = source.inParentheses(index);
  return { field, start: source.start(from), end: source.end(to - 1), text: source.slice(from, to) };
}

/** A condition reads the same in any policy, so the parser is given each once. */
export class KnownConditions {
  private readonly conditions = new Map<string, Expression>();

  /** Undefined for any other statement, and for one that does not parse. */
  read(source: Source): ChangeOf<'createPolicy' | 'alterPolicy'> | undefined {
    const { conditions } = this;
    const { text: sql, parser } = source;
    if (sql.length > MAX_LENGTH || conditions.size >= MAX_REMEMBERED || !ABOUT_POLICY.test(sql)) return undefined;
    const [using, check] = [clauseOf(source, 'using', 'using'), clauseOf(source, 'withCheck', 'check')];
    // The later comes first, so that cutting it out moves nothing.
    const known = [check, using].filter(
      (clause): clause is Clause =>
        clause !== undefined && (conditions.has(clause.text) || (clause === check && clause.text === using?.text)),
    );
    let shortened = sql;
    for (const { start, end } of known) shortened = `${shortened.slice(0, start)}${STAND_IN}${shortened.slice(end)}`;

    const change = firstChangeOf(known.length > 0 ? new Source(shortened, parser) : source);
    if (change?.kind !== 'createPolicy' && change?.kind !== 'alterPolicy') return undefined;
    for (const condition of [change.using, change.withCheck]) if (condition) conditions.set(condition.text, condition);
    for (const { field, text } of known) {
      if (change[field]?.text !== STAND_IN || !conditions.has(text)) return undefined;
      change[field] = conditions.get(text);
    }
    return change;
  }
}
