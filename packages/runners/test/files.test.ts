import { splitStatements } from '@sbtools/sql/text';
import { describe, expect, it } from 'vitest';
import { enclosingTransaction, orderMigrations, RUNNERS } from '../src/index.js';
import { folder } from './folder.js';

const NAMES = {
  flyway: 'V1__a.sql',
  diesel: '1_a/up.sql',
  prisma: '1_a/migration.sql',
  'golang-migrate': '1_a.up.sql',
  'graphile-migrate': '1.sql',
};

function read(layout, text, { files = {}, manifests = {} } = {}) {
  const { runner, migrations } = orderMigrations(
    folder({ [NAMES[layout] ?? '1_a.sql']: text, ...files }, { manifests }),
    layout,
  );
  return Object.assign(migrations[0], { runner });
}

const DOWN_MARKERS = {
  dbmate: '-- migrate:up\nselect 1;\n-- migrate:down',
  goose: '-- +goose Up\nselect 1;\n-- +goose down',
  'sql-migrate': '-- +migrate Up\nselect 1;\n-- +migrate Down',
  'node-pg-migrate': '-- Up Migration\nselect 1;\n-- Down Migration',
  tern: 'select 1;\n---- create above / drop below ----',
};

describe('the forward SQL', () => {
  it.each([...Object.keys(DOWN_MARKERS), 'supabase', 'bare', 'sqlx'])(
    'under %s ends at its own marker only',
    (layout) => {
      for (const [owner, head] of Object.entries(DOWN_MARKERS)) {
        const migration = read(layout, `${head}\ndrop table t;\n`);
        expect([migration.sql.includes('drop'), migration.obstacle() !== undefined], owner).toEqual([
          owner !== layout,
          owner !== layout,
        ]);
      }
    },
  );

  it('keeps its line numbers', () => {
    expect(
      read('sql-migrate', '-- +migrate Down\ndrop table t;\n-- +migrate Up notransaction\nselect 1;'),
    ).toMatchObject({
      sql: '\n\n-- +migrate Up notransaction\nselect 1;',
      transactional: false,
    });
  });

  it("ends a statement at Drizzle's breakpoint, with or without a semicolon", () => {
    const { sql } = read('drizzle', 'select 1\n--> statement-breakpoint\nselect 2;--> statement-breakpoint\nselect 3');
    expect(splitStatements(sql).map(({ text, line }) => [text, line])).toEqual([
      ['select 1', 1],
      ['select 2', 3],
      ['select 3', 4],
    ]);
  });

  it('has one checksum for every encoding and line ending', () => {
    const utf16 = Buffer.from('\ufeffselect 1;\r\nselect 2;', 'utf16le');
    expect(read('bare', utf16).checksum).toBe(read('bare', 'select 1;\nselect 2;\n').checksum);
  });

  it.each([
    ["-- it\x92s\nselect 'Zo\xc3\xab';", "-- it’s\nselect 'Zoë';"],
    ["select '\xd0\x94\xd0\xb0 \xe9';", "select 'Да é';"],
    ["select '\x93CAF\xc9\x94';", "select '“CAFÉ”';"],
  ])('is decoded byte by byte where it is not all UTF-8: %j', (bytes, text) => {
    expect(read('bare', Buffer.from(bytes, 'latin1')).sql).toBe(text);
  });

  // The checksums are those that the release computes.
  it.each([
    [
      'supabase',
      'select 1;\n-- migrate:down\nselect 2;\n',
      'sha256:354b7196c9ba5fb4b21cf615bb6ec4cd5c07503c34229feef033fc081a8c03f4',
    ],
    [
      'tern',
      'select 1;\n---- create above / drop below ----\nselect 2;\n',
      'sha256:c010200586613a85e5a016df35cf51efb10bde27c7a8d902cf1b985294cc514b',
    ],
    [
      'bare',
      "-- it\x92s\nselect 'Zo\xc3\xab';",
      'sha256:ed6abb268ebf43962b3e419c90713de38291412c5ddb2f3251e0f4de2452bbba',
    ],
  ])('matches a released ledger under %s', (layout, text, checksum) => {
    const [same, edited] = [text, `select 0;${text}`].map((each) => read(layout, Buffer.from(each, 'latin1')));
    expect([same.checksum === checksum, same.hasChecksum(checksum), edited.hasChecksum(checksum)]).toEqual([
      false,
      true,
      false,
    ]);
  });
});

describe('placeholders', () => {
  it.each([
    ['flyway', 'grant select on t to $' + '{role};', {}],
    ['goose', "-- +goose Up\n-- +goose ENVSUB ON\nselect '$REGION';", {}],
    ['graphile-migrate', 'grant select on t to :DATABASE_VISITOR;', {}],
    ['graphile-migrate', "select ':REGION';", { '.gmrc': '{ "placeholders": { ":REGION": "!ENV" } }' }],
    ['tern', "select '{{ .region }}';", {}],
    ['bare', 'select {{ region }};', {}],
  ])('under %s are never run: %s', (layout, sql, manifests) => {
    const migration = read(layout, sql, { manifests });
    expect([migration.obstacle()?.message, migration.sql.length]).toEqual([
      expect.stringMatching(/placeholder/),
      sql.length,
    ]);
  });

  it.each([
    ['goose', "-- +goose Up\nselect '$" + "{REGION}';", {}],
    ['goose', "-- +goose Up\n-- +goose ENVSUB ON\n-- +goose ENVSUB OFF\nselect '$REGION';", {}],
    ['flyway', '-- Uses $' + '{name}\nselect 1;', {}],
    ['flyway', "select '$" + "{name}';", { 'V1__a.sql.conf': 'placeholderReplacement=false' }],
    ['tern', `select '{{"{{"}}1},{2}}'::int[];`, {}],
    ['bare', 'do $$ plv8.elog(`$' + '{a}`) $$ language plv8; select $$' + '{{1}}$$;', {}],
    ['graphile-migrate', 'select a::TEXT, b[1:N] from t;', {}],
    ['bare', "select '{{1,2},{3,4}}'::int[];\ncopy t from stdin;\n{{1}}\n\\.\n", {}],
  ])('are not seen under %s in %s', (layout, sql, files) => {
    expect(read(layout, sql, { files }).obstacle()).toBeUndefined();
  });
});

describe('what a runner misreads', () => {
  const BODY = 'create function f() returns int language plpgsql as $$\nbegin\n  return 1;\nend $$;\n';
  it.each([
    ['goose', `-- +goose Up\n${BODY}`, 2, /cuts this in two.*line 4/],
    ['goose', '-- +goose Up\n/* was: select 1;\n*/\nselect 2;', 2, /cuts/],
    ['goose', `-- +goose Up\n-- +goose StatementBegin\n${BODY}`, 2, /never ended/],
    ['goose', '-- +goose Up\nselect 1\n-- +goose Down\n', 2, /semicolon/],
    ['goose', 'select 1;\n-- +goose Up\n', 1, /comes before/],
    ['goose', '-- +goose Up\n-- +goose NOTRANSACTION\n', 2, /annotation/],
    ['sql-migrate', `-- +migrate Up\n${BODY}`, 2, /cuts/],
    ['sql-migrate', '-- +migrate Up\nselect 1;\n-- +migrate down\nselect 2;', 3, /ignores/],
    ['sql-migrate', 'select 0;\n-- +migrate Up\nselect 1;', 1, /never runs/],
    ['dbmate', 'select 0;\n-- migrate:up\n-- migrate:down', 1, /comes before/],
    ['dbmate', '-- migrate:up\nselect 1;', undefined, /no -- migrate:down/],
    ['node-pg-migrate', 'select 1;\n-- Down Migration\nselect 2;', 2, /on the way up/],
    ['drizzle', 'do $$ begin\n  perform 1;--> statement-breakpoint\nend $$;', 1, /cuts/],
    ['sqlx', '-- An index\n-- no-transaction\nselect 1;', 2, /ignores/],
  ])('%s: %j', (layout, text, line, message) => {
    expect(
      read(layout, text)
        .problems()
        .map((each) => [each.line, each.message]),
    ).toEqual([[line, expect.stringMatching(message)]]);
  });

  it.each([
    [
      'goose',
      `-- +goose Up\r\n-- +goose StatementBegin\r\n${BODY}-- +goose StatementEnd\r\nselect 1; -- one;\r\n-- +goose Down\r\n`,
    ],
    ['goose', "-- +goose Up\ncreate table t (\n  a int, -- b;\n  c text default ';'\n);"],
    ['dbmate', '-- A note\n-- migrate:up\n-- migrate:down\n-- migrate:up\n-- migrate:down\n'],
  ])('%s takes %j', (layout, text) => expect(read(layout, text).problems()).toEqual([]));
});

describe('the transaction around CONCURRENTLY', () => {
  const INDEX = 'create index concurrently on t (a);\n';
  const prisma = (range) => ({ manifests: { 'package.json': `"prisma": "${range}"` } });
  it.each([
    ['dbmate', `-- migrate:up\n${INDEX}`, 'runner'],
    ['dbmate', `-- migrate:up transaction:false\n${INDEX}`, undefined],
    ['dbmate', `-- migrate:up transaction:false\nselect 1;\n${INDEX}`, 'query'],
    ['dbmate', `-- migrate:up\nselect 1;\n-- migrate:down\n-- migrate:up transaction:false\n${INDEX}`, undefined],
    ['sqlx', `-- no-transaction\n${INDEX}${INDEX}`, 'query'],
    ['sqlx', `\n-- no-transaction\n${INDEX}`, 'runner'],
    ['goose', `-- +goose Up\nselect 1;\n${INDEX}-- +goose Down\n-- +goose NO TRANSACTION`, undefined],
    ['goose', `-- +goose NO TRANSACTION\n-- +goose Up\nselect 1; ${INDEX}`, 'query'],
    ['diesel', INDEX, 'runner'],
    ['diesel', INDEX, undefined, { files: { '1_a/metadata.toml': 'run_in_transaction = false' } }],
    ['flyway', INDEX + INDEX, undefined],
    ['flyway', `select 1;\n${INDEX}`, 'runner'],
    ['flyway', `select 1;\n${INDEX}`, undefined, { manifests: { 'flyway.conf': 'flyway.mixed=true' } }],
    ['prisma', `select 1;\n${INDEX}`, 'query', prisma('~7.3.0')],
    ['prisma', `select 1;\n${INDEX}`, undefined, prisma('^7.0.0')],
    ['prisma', `do $$ begin end $$;\n${INDEX}`, 'query', prisma('7.10.1')],
    ['drizzle', INDEX, 'runner'],
    ['drizzle', `commit;--> statement-breakpoint\n${INDEX}--> statement-breakpoint\nbegin;`, undefined],
    ['node-pg-migrate', `commit;\n${INDEX}`, 'query'],
    ['tern', `---- tern: disable-tx ----\nselect 1;\n${INDEX}`, undefined],
    ['graphile-migrate', `--! Previous: -\n--! Hash: x\n\n--! no-transaction\n${INDEX}`, undefined],
  ])('under %s, for %j, is %s', (layout, text, expected, project = {}) => {
    const migration = read(layout, text, project);
    const start = migration.sql.indexOf('create index');
    expect(enclosingTransaction(migration.runner, migration, migration.execution, start)).toBe(expected);
  });
});

it("takes golang-migrate's lock by the key that its own tests expect", () => {
  const place = { database: 'database_name', schema: 'schema_name_1', name: 'schema_name_2' };
  expect(RUNNERS['golang-migrate'].historyTable.lockKey(place)).toBe(3743845847n);
});
