import { counterpartIn, type HistoryRule } from './migrations.js';

export const migrationDeleted: HistoryRule = ({ current, shipped, ref }) => {
  const nowOf = counterpartIn(current);
  return shipped.files
    .filter((before) => !nowOf(before))
    .map((before) => ({
      code: 'MIGRATION_DELETED',
      severity: 'error',
      category: 'compatibility',
      subject: 'statement',
      message: `${before.filename} is in ${ref} and is gone here. A database that has applied it no longer matches the history.`,
      fix: 'Restore the file, and undo its effect in a new migration.',
      file: before.path,
    }));
};
