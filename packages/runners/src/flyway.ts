import { endingInNewline, type Layout } from './layout.js';

/** Flyway reads subfolders too. Undo files, baselines and callbacks are no part of the forward history. */
export const flyway: Layout = {
  roleOf(filename) {
    const base = filename.slice(filename.lastIndexOf('/') + 1);
    const [, prefix, version = '', name = ''] = /^([VR])(\d+(?:[._]\d+)*)?(?:__(.*))?\.sql$/s.exec(base) ?? [];
    if (prefix === 'R') return { version: '', name, repeatable: true };
    if (prefix === 'V' && version !== '') return { version: version.replaceAll('_', '.'), name };
    return /^v?\d.*\.sql$/is.test(base) ? { skipped: 'its name is not V<version>__<name>.sql' } : 'other';
  },
  write: (version, { name, sql }) => [{ filename: `V${version}__${name}.sql`, content: endingInNewline(sql) }],
};
