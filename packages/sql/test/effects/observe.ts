import type { Adapter } from '../../../postgres/src/adapter.js';
import { blocksWrites, effectsOf, strongerLock } from '../../src/effects/index.js';
import { foldSql } from '../../src/fold/index.js';

const TABLES = `select c.oid::int, nspname || '.' || relname as id, relfilenode::int as file,
    pg_stat_get_xact_numscans(c.oid)::int as scans,
    array(select replace(mode, 'Lock', '') from pg_locks where relation = c.oid and pid = pg_backend_pid()) as locks
  from pg_class c join pg_namespace n on n.oid = relnamespace where relkind in ('r', 'p') and nspname = 'public'`;

/** One line for each table on which writes have to wait: the strongest lock, and the work done under it. */
const summaryOf = (tables) =>
  tables
    .filter(({ locks }) => locks.some(blocksWrites))
    .map(({ id, locks, work }) => `${id} ${locks.reduce((left, right) => strongerLock(left, right))} ${work ?? '-'}`)
    .sort();

/** What the server does to the tables of `setUp`, which must be committed already. It is all rolled back. */
export async function observed(adapter: Adapter, sql: string) {
  await adapter.exec(`begin; set local timezone = 'UTC'`);
  try {
    const before = await adapter.query(TABLES);
    await adapter.exec(sql);
    const after = await adapter.query(TABLES);
    return summaryOf(
      before.map(({ oid, id, file, scans }) => {
        const now = after.find((table) => table.oid === oid) ?? { file, scans, locks: ['AccessExclusive'] };
        return { id, locks: now.locks, work: now.file !== file ? 'rewrite' : now.scans > scans ? 'scan' : undefined };
      }),
    );
  } finally {
    await adapter.exec('rollback');
  }
}

export async function predicted(setUp: string, sql: string, postgresVersion?: number) {
  const tables = new Map();
  const files = [
    { path: 'set-up.sql', sql: setUp },
    { path: 'subject.sql', sql },
  ];
  const onChange = ({ change, catalog, file }) => {
    if (file.path !== 'subject.sql') return;
    for (const { table, lock, work } of effectsOf(change, catalog)) {
      const known = tables.get(table.id) ?? { id: table.id, locks: [] };
      known.locks.push(lock);
      if (work && known.work !== 'rewrite') known.work = work;
      if (table.origin?.file === 'set-up.sql' && 'constraints' in table) tables.set(table.id, known);
    }
  };
  await foldSql(files, { profile: 'postgres', timeZone: 'UTC', postgresVersion }, { onChange });
  return summaryOf([...tables.values()]);
}
