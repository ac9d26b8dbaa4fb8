// Read: supabase/cli at 1d1e7191, apps/cli-go/pkg/migration/{list,file}.go. Its table, which takes no lock, is in
// @sbtools/migrate's ledger/supabase-history.ts. pg-delta's marker is known from later pull requests only.
import type { Runner } from '../runner.js';
import { countNames } from '../shared/evidence.js';
import { byFilename, flatRole } from '../shared/names.js';
import { singleFile } from '../shared/writing.js';

const roleOf = flatRole(/^\d+_.*\.sql$/s, '<digits>_<name>.sql');

/** Early CLIs wrote the platform's own schema into such a file. */
const isOldInit = (filename = ''): boolean => (/(\d{14})_init\.sql/.exec(filename)?.[1] ?? '9') < '20211209000000';

export const supabase: Runner = {
  layout: 'supabase',
  title: 'The Supabase CLI',
  detect: (folder) =>
    /(^|\/)supabase\/migrations$/.test(folder.dir) && countNames(folder, /^[^/]*\.up\.sql$/) === 0
      ? { strength: 3, reason: 'it is supabase/migrations' }
      : undefined,
  variant({ files: [first] }) {
    if (!isOldInit(first?.name)) return undefined;
    const skipped = 'it is the first file, is named init, and is dated before 9 December 2021';
    return { roleOf: (filename) => (filename === first?.name ? { skipped } : roleOf(filename)) };
  },
  roleOf,
  compare: byFilename,
  identity: 'version',
  wantsTimestamps: true,
  execution: 'pipeline',
  executionOf: (sql) => (/^--[ \t]*pg-delta: transaction=false/im.test(sql) ? 'statements' : 'pipeline'),
  write: singleFile,
};
