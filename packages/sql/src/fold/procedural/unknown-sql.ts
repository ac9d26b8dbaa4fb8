import { splitNames } from '@sbtools/schema';
import { wordsIn } from '../../changes/words.js';
import type { FoldState } from '../state/fold-state.js';
import type { FoldMemory } from '../state/memory.js';
import type { Entry } from '../state/store.js';
import { isLike } from './operators.js';
import { HOLE } from './values.js';

const NO_SCHEMA_EFFECT =
  /^\s*(insert|update|delete|select|with|analyze|notify|comment|refresh|reindex|lock|set|alter\s+(database|role|user|system|sequence))\b/i;
const ONLY_ADDS = /^\s*create\s+(unique\s+|unlogged\s+|temp\w*\s+)?(table|index)\b/i;
const ONLY_ENABLES = /^[^;]*\benable\s+row\s+level\s+security[\s;]*$/i;
const SUBJECT = new RegExp(
  `\\b(?:on\\s+)?(function|routine|view|type|drop\\s+index|table|on)\\s+(?:if\\s+exists\\s+|only\\s+|concurrently\\s+)*([\\w".${HOLE}]+)`,
  'gi',
);

const MADE = new RegExp(
  `\\b(?:create\\s+(?:or\\s+replace\\s+|unique\\s+|unlogged\\s+|materialized\\s+|constraint\\s+)*(table|index|view|function|type|sequence|schema|policy|trigger)|add\\s+(constraint|column|))\\s*(?:concurrently\\s+|if\\s+not\\s+exists\\s+)*((?:"[^"]*"|[\\w.${HOLE}])+)`,
  'gi',
);

const patternOf = (name: string): string => name.replaceAll('_', '\\_').replaceAll(HOLE, '%');

/** The names, with holes in them, of what the SQL creates. */
function patternsMadeBy(partial: string): FoldMemory['unreadPatterns'] {
  return [...partial.toLowerCase().matchAll(MADE)].flatMap(([, created, added, written = '']) => {
    const noun = created ?? (added || 'column');
    if (noun === 'index' && written === 'on') return { noun, pattern: '%\\_idx%' };
    const name = splitNames(written, '.').at(-1) ?? '';
    if (!name.includes(HOLE)) return [];
    // A statement that names a missing view mostly calls it a table, and a key has an index of its name.
    return [noun, ...(noun === 'view' ? ['table'] : noun === 'constraint' ? ['index'] : [])].map((each) => ({
      noun: each,
      pattern: patternOf(name),
    }));
  });
}

type Candidate = Entry<'table' | 'function' | 'view' | 'type'>;

/** The objects whose names fit those with holes in them. An index stands for any table. */
function candidatesFor({ store }: FoldState, partial: string): Candidate[] {
  return [...partial.toLowerCase().matchAll(SUBJECT)].flatMap(([, noun = '', written = '']) => {
    const name = splitNames(written, '.').at(-1) ?? '';
    if (!name.includes(HOLE)) return [];
    const pattern = noun.endsWith('index') ? '%' : patternOf(name);
    const kind =
      noun === 'view' || noun === 'type' ? noun : noun === 'function' || noun === 'routine' ? 'function' : 'table';
    // Turning row-level security on changes nothing where it is on.
    const isUnaffected = (object: object): boolean =>
      'rlsEnabled' in object && object.rlsEnabled === true && ONLY_ENABLES.test(partial);
    const fitting = store
      .all(kind)
      .filter((object) => isLike(object.name.toLowerCase(), pattern) && !isUnaffected(object));
    return fitting.map((object) => ({ kind, object }) as Candidate);
  });
}

/** Accounts for an EXECUTE whose text is only partly known. `written` are the names in the statement that builds it. */
export function reportUnknownSql(state: FoldState, partial: string, written: readonly string[]): void {
  const statements = partial.split(';').filter((each) => each.trim() !== '');
  if (statements.every((each) => NO_SCHEMA_EFFECT.test(each))) return;
  const { memory } = state;
  for (const made of patternsMadeBy(partial))
    if (!memory.unreadPatterns.some(({ noun, pattern }) => noun === made.noun && pattern === made.pattern))
      memory.unreadPatterns.push(made);
  memory.hasUnknownSql ||= statements.some((each) => each.trimStart().startsWith(HOLE));
  const known = wordsIn(partial.replaceAll(HOLE, ' '));
  const start = partial.split(HOLE)[0]?.replace(/\s+/g, ' ').trim().slice(0, 60);
  const reason = `EXECUTE builds ${start ? `"${start}…"` : 'its SQL'} from values that are only known when it runs`;
  const onlyAdds = statements.every((each) => ONLY_ADDS.test(each));
  state.opaqueSql.opaque(reason, known.length > 0 ? known : written, {
    unnamed: candidatesFor(state, partial),
    onlyAdds,
  });
}
