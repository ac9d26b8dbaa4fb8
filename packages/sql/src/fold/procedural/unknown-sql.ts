import { wordsIn } from '../../changes/words.js';
import type { FoldState } from '../state/fold-state.js';
import { HOLE } from './values.js';

const LEAVES_SCHEMA_ALONE =
  /^\s*(insert|update|delete|select|with|analyze|notify|comment|refresh|reindex|lock|set|alter\s+(database|role|user|system|sequence))\b/i;
const UNKNOWN_NAME = new RegExp(`\\b(table|on|function|routine)\\s+(if\\s+exists\\s+)?(only\\s+)?[\\w".]*${HOLE}`, 'i');

/** Accounts for an EXECUTE whose text is only partly known. `written` are the names in the statement that builds it. */
export function reportUnknownSql(state: FoldState, partial: string, written: readonly string[]): void {
  if (LEAVES_SCHEMA_ALONE.test(partial)) return;
  const known = wordsIn(partial.replaceAll(HOLE, ' '));
  const noun = UNKNOWN_NAME.exec(partial)?.[1]?.toLowerCase();
  const anyOf = noun === 'function' || noun === 'routine' ? 'function' : noun && 'table';
  const start = partial.split(HOLE)[0]?.replace(/\s+/g, ' ').trim().slice(0, 60);
  const reason = `EXECUTE builds ${start ? `"${start}…"` : 'its SQL'} from values that are only known when it runs`;
  state.doubts.opaque(reason, known.length > 0 ? known : written, anyOf || undefined);
}
