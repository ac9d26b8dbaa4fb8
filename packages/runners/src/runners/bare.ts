import type { FileRole, Folder, Runner } from '../runner.js';
import { byVersion, idOf, isSql, nameOf } from '../shared/names.js';
import { singleFile } from '../shared/writing.js';

function roleOf(filename: string): FileRole {
  if (filename.includes('/')) return { skipped: 'it is in a subfolder' };
  if (/\.(down|undo|rollback)\.sql$/i.test(filename)) return 'support';
  return isSql(filename) ? nameOf(idOf(filename)) : { skipped: 'its name does not end in .sql' };
}

const REVERSAL_ENDING = /[_-](down|undo|rollback)\.sql$/i;

/** `3_a_down.sql` is a reversal beside `3_a.sql` or `3_a_up.sql`. Alone it is a migration, as `4_scale_down.sql` is. */
function variant({ files }: Folder): Partial<Runner> {
  const stems = new Set(files.map(({ name }) => name.replace(/([._-]up)?\.sql$/i, '')));
  const isReversal = (name: string): boolean =>
    REVERSAL_ENDING.test(name) && stems.has(name.replace(REVERSAL_ENDING, ''));
  return { roleOf: (filename) => (isReversal(filename) ? 'support' : roleOf(filename)) };
}

/** Plain files, run by sbt, psql or a script of the project's own. Nothing is known of their transactions. */
export const bare: Runner = {
  layout: 'bare',
  title: 'Your runner',
  detect: () => undefined,
  variant,
  roleOf,
  compare: byVersion,
  identity: 'version',
  wantsTimestamps: true,
  execution: 'unknown',
  write: singleFile,
};
