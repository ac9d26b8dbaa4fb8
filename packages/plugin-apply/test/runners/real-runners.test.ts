import { orderMigrations } from '@sbtools/runners';
import { openProject } from '@sbtools/sdk';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { projectOf, table } from './project.js';
import { REAL_RUNNERS } from './real-runners.js';

/** `npm test` takes turns on one folder. CI generates more, and runs the other comparisons too. */
const numRuns = Number(process.env.SBT_TEST_RUNNER_FOLDERS ?? 1);
const isLong = numRuns > 1;

const LOG = 'create table if not exists log (position serial, entry text);';
const logging = (entry) => `${LOG}\ninsert into log (entry) values ('${entry}');\n`;
const ENTRIES = 'select entry from log order by position';

const PARTS = {
  plain: (n) => [{ name: 'plain', sql: logging(n), down: 'drop table log;' }],
  block: (n) => [{ name: 'block', sql: `do $$ begin\n${logging(`${n} é;`)}end $$;\n${logging(`${n}b`)}` }],
  index: (n) => [
    { name: 'log', sql: logging(n) },
    {
      name: 'index',
      sql: `create index concurrently a${n} on log (entry);\ncreate index concurrently b${n} on log (position);`,
      transactional: false,
      mayBlock: true,
    },
  ],
};

describe.each(REAL_RUNNERS)('$name', ({ layout, up, down, start }) => {
  it('and sbt run each file that sbt writes once and in order, whoever has the turn', async () => {
    const turns = fc.array(
      fc.tuple(fc.constantFrom(...Object.keys(PARTS)), fc.constantFrom('sbt', 'runner', 'nobody')),
      { minLength: 3, maxLength: 6 },
    );
    const property = fc.asyncProperty(turns, async (schedule) => {
      const project = await projectOf(layout, start);
      for (const [index, [part, who]] of schedule.entries()) {
        project.add(...PARTS[part](index));
        if (who !== 'nobody') await (who === 'sbt' ? project.apply() : up(project.dir, project.url));
      }
      await up(project.dir, project.url);
      expect(await project.apply()).toEqual([]);
      const inTurns = await project.column(ENTRIES);
      await project.empty();
      await up(project.dir, project.url);
      expect(inTurns).toEqual(await project.column(ENTRIES));
      expect(inTurns.filter((entry) => !entry.endsWith('b'))).toHaveLength(schedule.length);
    });
    const everyKind = [
      ['block', 'runner'],
      ['index', 'sbt'],
      ['index', 'runner'],
      ['plain', 'sbt'],
    ];
    await fc.assert(property, { seed: 17, numRuns, examples: [[everyKind]], endOnFailure: true });
  });

  it.runIf(isLong)('runs again what sbt has rolled back, and its table is no drift', async () => {
    const project = await projectOf(layout, start);
    project.add(table('a'), table('b'));
    await project.apply();
    await project.run('migrate-rollback');
    expect(await project.run('migration-audit')).toMatchObject({
      summary: { drift: 0, pending: 1 },
      drift: { basis: 'snapshot' },
    });
    await up(project.dir, project.url);
    expect([await project.column('select count(*)::int from b'), await project.apply()]).toEqual([[0], []]);
  });

  it.runIf(isLong && down)('has what it rolls back run again by sbt', async () => {
    const project = await projectOf(layout);
    project.add(table('a'), table('b'));
    await project.apply();
    await down(project.dir, project.url);
    expect(await project.states()).toEqual(['applied', 'pending']);
    expect(await project.apply()).toEqual([expect.stringMatching(/_b$/)]);
  });
});

const sections = (up, down) => (entry) => `${up}\n${logging(entry)}${down}\ndrop table log;\n`;

describe.each([
  ['dbmate', (name, entry) => [`${name}.sql`, sections('-- migrate:up', '-- migrate:down')(entry)]],
  ['node-pg-migrate', (name, entry) => [`${name}.sql`, sections('-- Up Migration', '-- Down Migration')(entry)]],
  ['drizzle-orm 1', (name, entry) => [`20200101000000_${name}/migration.sql`, logging(entry)]],
])('%s', (runnerName, fileOf) => {
  it.runIf(isLong)('orders names that people chose as sbt does', async () => {
    const { layout, up } = REAL_RUNNERS.find(({ name }) => name === runnerName);
    const name = fc.tuple(fc.nat(120), fc.constantFrom('_a', '_B', '-c', '_10', '_9', '_a_b', '_ab'));
    const property = fc.asyncProperty(
      fc.uniqueArray(name, { selector: ([number]) => number, minLength: 8 }),
      async (names) => {
        const project = await projectOf(
          layout,
          Object.fromEntries(names.map((parts, index) => fileOf(parts.join(''), index))),
        );
        await up(project.dir, project.url);
        const { migrations } = orderMigrations(openProject({ cwd: project.cwd }).sources(), layout);
        expect(migrations.map(({ sql }) => /values \('(\d+)/.exec(sql)[1])).toEqual(await project.column(ENTRIES));
      },
    );
    await fc.assert(property, { seed: 17, numRuns, endOnFailure: true });
  });
});

it.runIf(isLong).each(['node-pg-migrate', 'graphile-migrate'])(
  '%s cannot migrate while sbt does',
  async (runnerName) => {
    const { layout, up } = REAL_RUNNERS.find(({ name }) => name === runnerName);
    const project = await projectOf(layout);
    project.add({ name: 'wait', sql: 'select pg_advisory_xact_lock(1);' });
    await project.adapter.exec('select pg_advisory_lock(1)');
    const applying = project.apply({ lockTimeout: 60_000 });
    const waiting =
      "select from pg_locks join pg_database d on d.oid = database where locktype = 'advisory' and not granted and datname = current_database()";
    await expect.poll(() => project.adapter.query(waiting), { timeout: 60_000 }).toHaveLength(1);
    await expect(up(project.dir, project.url)).rejects.toThrow(/already running|exclusive lock/);
    await project.adapter.exec('select pg_advisory_unlock(1)');
    expect(await applying).toHaveLength(1);
  },
);
