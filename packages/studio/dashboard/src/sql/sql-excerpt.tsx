import { type ReactNode, useState } from 'react';
import { plural } from '../lib/format.js';
import { SqlText } from './sql-block.js';

const SHOWN_LINES = 5;

/** The start of a statement, and the rest on request. */
export function SqlExcerpt({ sql }: { sql: string }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  const lines = sql.trimEnd().split('\n');
  if (lines.length <= SHOWN_LINES + 1) return <SqlText sql={sql} />;
  return (
    <>
      <SqlText sql={isWhole ? sql : lines.slice(0, SHOWN_LINES).join('\n')} />
      <button
        type="button"
        className="link small source-link"
        aria-expanded={isWhole}
        onClick={() => setWhole(!isWhole)}
      >
        {isWhole ? 'Show less' : `Show ${plural(lines.length - SHOWN_LINES, 'more line')}`}
      </button>
    </>
  );
}
