import { tokenize } from '@sbtools/sql/text';
import { RUNNERS } from './detect.js';
import type { Runner } from './runner.js';
import { hasStatements, linesOf } from './shared/lines.js';

/** A comment that would steer another runner, and means nothing to the project's own. */
export interface ForeignMarker {
  text: string;
  line: number;
  owner: Runner;
  /** It begins a down section that holds SQL, which will run on the way up. */
  hasDownSql: boolean;
}

const MAY_HAVE_MARKER =
  /--(?:\s*(?:migrate:|\+goose|\+migrate)|!?\s*no-transaction|[\s-]*down\s+migration|-- (?:create above|tern:))/i;

/** The marker that matters most: a down marker with SQL after it, or else the first. */
export function findForeignMarker(sql: string, own: Runner): ForeignMarker | undefined {
  if (!MAY_HAVE_MARKER.test(sql)) return undefined;
  const commentEnds = new Set([...tokenize(sql)].filter(({ kind }) => kind === 'comment').map(({ end }) => end));
  const others = Object.values(RUNNERS).filter(({ layout }) => layout !== own.layout);
  const found = [...linesOf(sql)].flatMap(({ text, number, start, end }): ForeignMarker[] => {
    const owner = commentEnds.has(start + text.length) && others.find(({ markers }) => markers?.any.test(text));
    if (!owner) return [];
    const hasDownSql = owner.markers?.down?.test(text) === true && hasStatements(sql.slice(end));
    // A heading such as "-- Down Migration" over nothing, or over comments, is common and harmless.
    const isHeading = !hasDownSql && owner.markers?.any.source === owner.markers?.down?.source;
    return isHeading ? [] : [{ text: text.trim(), line: number, owner, hasDownSql }];
  });
  return found.find(({ hasDownSql }) => hasDownSql) ?? found[0];
}
