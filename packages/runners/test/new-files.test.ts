import { describe, expect, it } from 'vitest';
import { LAYOUTS } from '../../sdk/src/index.js';
import { enclosingTransaction, nextMigrationFiles, orderMigrations } from '../src/index.js';
import { folder, names } from './folder.js';

const NOW = new Date('2030-05-06T07:08:59Z');
const INDEX = 'create index concurrently i on t (a);\n';

describe('new files', () => {
  const drafts = [
    { name: 'Añadir ../x', sql: 'select 1;' },
    { name: 'b', sql: 'select 2;' },
  ];

  it.each([
    [[], 'supabase', ['20300506070859_anadir_x.sql', '20300506070900_b.sql']],
    [['000009_a.up.sql'], 'golang-migrate', ['000010_anadir_x.up.sql', '000011_b.up.sql']],
    [['1700000000_a.up.sql'], 'golang-migrate', ['1904281739_anadir_x.up.sql', '1904281740_b.up.sql']],
    [['V7.2__a.sql'], 'flyway', ['V8__anadir_x.sql', 'V9__b.sql']],
    [['1700000000000_a.js'], 'node-pg-migrate', ['1904281739000_anadir_x.sql', '1904281739001_b.sql']],
    [['001_a.sql'], 'tern', ['002_anadir_x.sql', '003_b.sql']],
    [['2025/1_a.sql', '2026/2_a.sql'], 'bare', ['2026/3_anadir_x.sql', '2026/4_b.sql']],
    [['default/1_a/up.sql'], undefined, ['default/2_anadir_x/up.sql', 'default/3_b/up.sql']],
  ])('follow %j in %s', (files, layout, expected) => {
    const made = nextMigrationFiles(folder(files), drafts, layout, NOW);
    expect([names(made), made.flatMap(({ warnings }) => warnings).filter((text) => /too early/.test(text))]).toEqual([
      expected,
      [],
    ]);
  });

  it('say so when no name sorts last', () => {
    expect(nextMigrationFiles(folder(['99_a.sql']), drafts, 'dbmate', NOW)[0].warnings).toEqual([
      expect.stringMatching(/too early/),
    ]);
  });

  it.each(LAYOUTS)('in %s are read back in order, without their reversal, and as the runner can run them', (layout) => {
    const parts = [
      { name: 'a', sql: "do $$ begin\n  perform 1;\nend $$; select 'x;\ny';\n", down: 'select 0;' },
      { name: 'b', sql: `set lock_timeout = '5s';\n${INDEX}${INDEX}select 2;`, transactional: false, mayBlock: true },
    ];
    const files = {};
    for (const _round of [1, 2]) {
      const made = nextMigrationFiles(folder(files), parts, layout, NOW);
      for (const { filename, content } of made.flatMap((migration) => migration.files)) files[filename] = content;
    }
    const { runner, migrations, skipped, folderProblems } = orderMigrations(folder(files), layout);
    const round = ['perform 1', 'create index', 'create index', 'select 2'];
    expect(migrations.flatMap(({ sql }) => sql.match(/(select|perform) \d|create index/g))).toEqual([
      ...round,
      ...round,
    ]);
    expect([skipped, folderProblems(), migrations.flatMap((each) => each.problems())]).toEqual([[], [], []]);
    for (const migration of migrations.filter(({ sql }) => sql.includes('concurrently'))) {
      const start = migration.sql.indexOf('create index');
      expect(enclosingTransaction(runner, migration, migration.execution, start)).toBeUndefined();
    }
  });

  it.each(['drizzle', 'node-pg-migrate'])('in %s cannot be concurrent, and need a deploy each', (layout) => {
    const index = { name: 'i', sql: INDEX, transactional: false };
    expect(() => nextMigrationFiles(folder([]), [index], layout)).toThrow(/runs every file in a transaction/);
    const [, second] = nextMigrationFiles(folder([]), [drafts[0], { ...index, mayBlock: true }], layout);
    expect(second.sql).toBe('create index i on t (a);\n');
    expect(second.warnings).toEqual([expect.stringMatching(/writes wait/), expect.stringMatching(/Deploy .* before/)]);
  });
});
