import { highlightCode } from '@lezer/highlight';
import { type ReactNode, useMemo } from 'react';
import { CopyButton } from '../ui/copy-button.js';
import { postgres } from './dialect.js';
import { sqlHighlighter } from './highlighter.js';

const MAX_SHOWN_CHARACTERS = 20_000;

function highlight(sql: string): ReactNode[] {
  const shown = sql.length > MAX_SHOWN_CHARACTERS ? `${sql.slice(0, MAX_SHOWN_CHARACTERS)}\n…` : sql.trimEnd();
  const parts: ReactNode[] = [];
  const addText = (text: string, className: string): void => {
    parts.push(
      className ? (
        <span key={parts.length} className={className}>
          {text}
        </span>
      ) : (
        text
      ),
    );
  };
  highlightCode(shown, postgres.language.parser.parse(shown), sqlHighlighter, addText, () => parts.push('\n'));
  return parts;
}

export function SqlText({ sql }: { sql: string }): ReactNode {
  return <code className="sql-text">{useMemo(() => highlight(sql), [sql])}</code>;
}

/** `bare` leaves out the frame, for SQL that fills a panel. */
export function SqlBlock({ sql, bare }: { sql: string; bare?: boolean }): ReactNode {
  return (
    <div className="sql-block" data-bare={bare}>
      <pre>
        <SqlText sql={sql} />
      </pre>
      <CopyButton text={sql} label="Copy SQL" />
    </div>
  );
}
