import type { SchemaChange } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { Badge } from '../ui/badge.js';
import type { Tone } from '../ui/tone.js';
import { usePaged } from '../ui/use-paged.js';
import { SqlDiff } from './sql-diff.js';
import { SqlExcerpt } from './sql-excerpt.js';

/** `addColumn` as `add column`. */
const wordsOf = (kind: string): string => kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function toneOf(kind: string): Tone {
  if (/^(create|add|grant|enable)/.test(kind)) return 'good';
  return /^(drop|revoke|disable)/.test(kind) ? 'bad' : 'warn';
}

export function SchemaChanges({ changes }: { changes: readonly SchemaChange[] }): ReactNode {
  const { shown, more } = usePaged(changes.map((change, position) => ({ ...change, position })));
  return (
    <>
      <ul className="divided">
        {shown.map(({ kind, objectId, sql, before, position }) => (
          <li key={position} className="schema-change">
            <div className="row">
              <Badge tone={toneOf(kind)}>{wordsOf(kind)}</Badge>
              <span className="mono soft truncate">{objectId}</span>
            </div>
            <div>{before ? <SqlDiff before={before} after={sql} /> : <SqlExcerpt sql={sql} />}</div>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
