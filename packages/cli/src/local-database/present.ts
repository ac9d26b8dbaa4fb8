import type { TextResult } from '@sbtools/postgres';
import { type Block, type Cell, plural } from '@sbtools/sdk';

const NULL_CELL: Cell = { text: 'null', tone: 'muted' };

export const presentResults = (results: readonly TextResult[]): Block[] =>
  results.flatMap(({ command, columns, rows }): Block[] => [
    { kind: 'table', columns, rows: rows.map((row) => row.map((value) => value ?? NULL_CELL)) },
    {
      kind: 'text',
      tone: 'muted',
      text: command.startsWith('SELECT') && columns.length > 0 ? plural(rows.length, 'row') : command,
    },
  ]);
