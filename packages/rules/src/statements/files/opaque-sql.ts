import type { HistoryRule } from '../rule.js';

export const opaqueSql: HistoryRule = {
  code: 'OPAQUE_SQL',
  severity: 'info',
  category: 'hygiene',
  checkHistory: ({ unread }) =>
    unread.map(({ file, line, column, reason }) => ({
      at: { file, line, column },
      message: `sbt cannot follow this (${reason}), so what it locks, opens or destroys was not judged.`,
      fix: '-- Write the statements out, or loop over a literal list.',
    })),
};
