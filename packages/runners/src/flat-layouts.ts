import { type Draft, endingInNewline, type FileRole, type Layout, nameOf } from './layout.js';

// Layouts with all their files in one folder.

const DOWN_FILE = /\.(undo|rollback)\.sql$/i;

function flat(filename: string): FileRole {
  if (filename.includes('/') || !/\.sql$/i.test(filename) || /\.down\.sql$/i.test(filename)) return 'other';
  return nameOf(filename.replace(/(\.up)?\.sql$/i, ''));
}

/** One file that holds both directions, each under a marker. */
const sectioned = (up: (draft: Draft) => string, down: string, wrap = (sql: string): string => sql): Layout => ({
  roleOf: flat,
  write: (version, draft) => [
    {
      filename: `${version}_${draft.name}.sql`,
      content: `${up(draft)}\n${wrap(endingInNewline(draft.sql))}\n${down}\n${draft.down ? wrap(endingInNewline(draft.down)) : ''}`,
    },
  ],
});

/** These runners cut at semicolons unless told that a body is one statement. */
const keepingBodies =
  (tool: string) =>
  (sql: string): string =>
    /\$\w*\$/.test(sql) ? `-- +${tool} StatementBegin\n${sql}-- +${tool} StatementEnd\n` : sql;

const paired = (version: string, { name, sql, down }: Draft, header = ''): ReturnType<Layout['write']> => [
  { filename: `${version}_${name}.up.sql`, content: header + endingInNewline(sql) },
  { filename: `${version}_${name}.down.sql`, content: down ? endingInNewline(down) : '' },
];

const single: Layout['write'] = (version, { name, sql }) => [
  { filename: `${version}_${name}.sql`, content: endingInNewline(sql) },
];

export const supabase: Layout = {
  order: 'text',
  roleOf(filename) {
    // A subfolder is the accepted place for what the CLI should not run.
    if (filename.includes('/') || !/\.sql/i.test(filename)) return 'other';
    const [, version, name] = /^(\d+)_(.*)\.sql$/s.exec(filename) ?? [];
    if (version === undefined || name === undefined) return { skipped: 'its name is not <digits>_<name>.sql' };
    return { version, name };
  },
  write: single,
};

export const bare: Layout = {
  roleOf: (filename) => (DOWN_FILE.test(filename) ? 'other' : flat(filename)),
  write: single,
};

export const golangMigrate: Layout = {
  roleOf(filename) {
    const role = flat(filename);
    return role === 'other' || /^\d+_.*\.up\.sql$/s.test(filename)
      ? role
      : { skipped: 'its name is not <digits>_<name>.up.sql' };
  },
  write: (version, draft) => paired(version, draft),
};

export const sqlx: Layout = {
  roleOf: flat,
  write(version, draft, existing) {
    const header = draft.transactional === false ? '-- no-transaction\n' : '';
    const isReversible = existing.some((file) => file.name.endsWith('.up.sql'));
    return isReversible
      ? paired(version, draft, header)
      : single(version, { ...draft, sql: header + draft.sql }, existing);
  },
};

export const dbmate: Layout = sectioned(
  (draft) => `-- migrate:up${draft.transactional === false ? ' transaction:false' : ''}`,
  '-- migrate:down',
);

export const goose: Layout = sectioned(
  (draft) => `${draft.transactional === false ? '-- +goose NO TRANSACTION\n' : ''}-- +goose Up`,
  '-- +goose Down',
  keepingBodies('goose'),
);

export const sqlMigrate: Layout = sectioned(
  (draft) => `-- +migrate Up${draft.transactional === false ? ' notransaction' : ''}`,
  '-- +migrate Down',
  keepingBodies('migrate'),
);
