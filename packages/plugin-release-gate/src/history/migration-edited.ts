import { isSameSql } from '@sbtools/sql/text';
import { counterpartIn, type HistoryRule } from './migrations.js';

export const migrationEdited: HistoryRule = ({ current, shipped, ref }) => {
  const nowOf = counterpartIn(current);
  return shipped.files.flatMap((before) => {
    const now = nowOf(before);
    if (!now || now.hash === before.hash || isSameSql(now.sql, before.sql)) return [];
    return {
      code: 'MIGRATION_EDITED',
      severity: 'error',
      category: 'compatibility',
      subject: 'statement',
      message: `${now.filename} was changed after it reached ${ref}. A database that has applied it will never get the change.`,
      fix: 'Restore the file, and make the change in a new migration.',
      file: now.path,
    };
  });
};
