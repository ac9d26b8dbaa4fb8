import { endingInNewline, type Layout, nameOf } from './layout.js';

// Layouts with a folder for each migration.

function inFolders(file: string): Layout['roleOf'] {
  return (filename) => {
    const [folder = '', inner, deeper] = filename.split('/');
    if (inner === file && deeper === undefined) return nameOf(folder);
    const isLoose = inner === undefined && /^\d.*\.sql$/is.test(filename);
    return isLoose ? { skipped: `it is not in a folder of its own, as ${file}` } : 'other';
  };
}

export const prisma: Layout = {
  order: 'text',
  roleOf: inFolders('migration.sql'),
  write: (version, { name, sql }) => [{ filename: `${version}_${name}/migration.sql`, content: endingInNewline(sql) }],
};

export const diesel: Layout = {
  order: 'text',
  roleOf: inFolders('up.sql'),
  write(version, { name, sql, down, transactional }) {
    const folder = `${version.replace(/^(\d{4})(\d\d)(\d\d)(\d{6})$/, '$1-$2-$3-$4')}_${name}`;
    return [
      { filename: `${folder}/up.sql`, content: endingInNewline(sql) },
      { filename: `${folder}/down.sql`, content: down ? endingInNewline(down) : '' },
      ...(transactional === false
        ? [{ filename: `${folder}/metadata.toml`, content: 'run_in_transaction = false\n' }]
        : []),
    ];
  },
};
