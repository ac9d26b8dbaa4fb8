import type { Runner } from '../runner.js';
import { byVersion, idOf, isSql, nameOf } from '../shared/names.js';
import { singleFile } from '../shared/writing.js';

/** Plain files, run by sbt, psql or a script of the project's own. Nothing is known of their transactions. */
export const bare: Runner = {
  layout: 'bare',
  title: 'Your runner',
  detect: () => undefined,
  roleOf(filename) {
    if (filename.includes('/')) return { skipped: 'it is in a subfolder' };
    if (/\.(down|undo|rollback)\.sql$/i.test(filename)) return 'support';
    return isSql(filename) ? nameOf(idOf(filename)) : { skipped: 'its name does not end in .sql' };
  },
  compare: byVersion,
  identity: 'version',
  execution: 'unknown',
  write: singleFile,
};
