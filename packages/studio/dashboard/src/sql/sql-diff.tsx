import { structuredPatch } from 'diff';
import { type ReactNode, useMemo } from 'react';
import { SqlText } from './sql-block.js';

const CONTEXT_LINES = 2;
const KINDS: Record<string, string> = { '+': 'added', '-': 'removed' };

const ended = (text: string): string => (text === '' ? '' : `${text.replaceAll('\r\n', '\n').trimEnd()}\n`);

/** The lines that differ, with a few around them. */
export function SqlDiff({ before, after }: { before: string; after: string }): ReactNode {
  const { hunks } = useMemo(
    () => structuredPatch('', '', ended(before), ended(after), '', '', { context: CONTEXT_LINES }),
    [before, after],
  );
  return <SqlHunks hunks={hunks} />;
}

export function SqlHunks({ hunks }: { hunks: readonly { oldStart: number; lines: string[] }[] }): ReactNode {
  return (
    <div className="sql-diff">
      {hunks.map(({ oldStart, lines }) => (
        <div key={oldStart} className="sql-hunk">
          {lines
            .filter((text) => !text.startsWith('\\'))
            .map((text, position) => ({ text, position }))
            .map(({ text, position }) => (
              <div key={position} className="sql-diff-line" data-change={KINDS[text.charAt(0)]}>
                <span className="mono">{text.charAt(0)}</span>
                <SqlText sql={text.slice(1)} />
              </div>
            ))}
        </div>
      ))}
    </div>
  );
}
