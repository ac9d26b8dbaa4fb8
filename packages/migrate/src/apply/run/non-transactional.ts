import type { Adapter } from '@sbtools/postgres';
import { quoteIdent } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import type { ChangeOf, Name } from '@sbtools/sql/changes';
import type { MigrationStatement } from '../migration.js';

/**
 * How a statement that no transaction can hold is made safe to interrupt. What it works on is noted in the ledger
 * before it starts, and compared with the catalog afterwards.
 */
export interface NonTransactionalHandler {
  /** It waits for old transactions without holding anyone up, so it can afford to wait longer. */
  isConcurrent?: boolean;
  readOids(): Promise<number[]>;
  /** Whether an interrupted attempt came to its end. */
  isDone(before: number[]): Promise<boolean>;
  /** Removes what a failed attempt left. */
  cleanUp?(before: number[]): Promise<void>;
  run?(before: number[]): Promise<void>;
  /** The relation that it changes. Without this, it can change anything. */
  relation?(): Promise<number | undefined>;
}

export const nameSql = ({ schema, name }: Name): string =>
  schema === undefined ? quoteIdent(name) : `${quoteIdent(schema)}.${quoteIdent(name)}`;

async function oids(adapter: Adapter, sql: string, params: unknown[]): Promise<number[]> {
  return (await adapter.query<{ oid: number }>(sql, params)).map(({ oid }) => oid);
}

const relationOid = (adapter: Adapter, name: Name): Promise<number[]> =>
  oids(adapter, 'select oid from pg_catalog.pg_class where oid = pg_catalog.to_regclass($1)', [nameSql(name)]);

const INDEXES = `
  select i.indexrelid as oid, i.indexrelid::regclass::text as name from pg_catalog.pg_index i
  join pg_catalog.pg_class c on c.oid = i.indexrelid and c.relkind = 'i'`;

/** An index that someone is building right now is invalid too. */
const ABANDONED = `not i.indisvalid and not exists (
  select from pg_catalog.pg_locks l where l.relation = i.indrelid and l.mode = 'ShareUpdateExclusiveLock'
    and l.pid in (select pid from pg_catalog.pg_stat_progress_create_index))`;

async function dropIndexes(adapter: Adapter, condition: string, params: unknown[], how: string): Promise<string[]> {
  const leftovers = await adapter.query<{ name: string }>(`${INDEXES} where ${ABANDONED} and ${condition}`, params);
  for (const { name } of leftovers) await adapter.exec(`drop index ${how} ${name}`);
  return leftovers.map(({ name }) => name);
}

const ON_TABLE = 'i.indrelid = pg_catalog.to_regclass($1)';

/** IF NOT EXISTS would take an invalid index of the same name for the finished one. */
export const dropInvalidIndexOfSameName = (
  adapter: Adapter,
  { table, name }: ChangeOf<'createIndex'>,
): Promise<string[]> => dropIndexes(adapter, `${ON_TABLE} and c.relname = $2`, [nameSql(table), name], '');

function createIndex(
  adapter: Adapter,
  step: MigrationStatement,
  change: ChangeOf<'createIndex'>,
  note: Note,
): NonTransactionalHandler {
  const table = nameSql(change.table);
  // PostgreSQL ends the names that it makes up with _idx.
  const itsOwn = `${ON_TABLE} and coalesce(c.relname = $2, c.relname ~ '_idx[0-9]*$' and i.indexrelid <> all($3))`;
  const params = (before: number[]): unknown[] => [table, change.name ?? null, before];
  return {
    isConcurrent: true,
    readOids: () => oids(adapter, `${INDEXES} where ${ON_TABLE}`, [table]),
    isDone: async (before) =>
      (await oids(adapter, `${INDEXES} where ${itsOwn} and i.indisvalid and i.indexrelid <> all($3)`, params(before)))
        .length > 0,
    async cleanUp(before) {
      for (const name of await dropIndexes(adapter, itsOwn, params(before), 'concurrently')) {
        note(`Dropped the invalid index ${name}, which a failed build left`);
      }
    },
    async run(before) {
      await adapter.exec(step.sql);
      if ((await oids(adapter, `${INDEXES} where ${itsOwn} and not i.indisvalid`, params(before))).length === 0) return;
      throw new SbtError('INVALID_INDEX', 'An index of this name exists, but is not valid', {
        hint: 'Another session is building it. Run the command again when that has ended.',
      });
    },
    relation: async () => (await relationOid(adapter, change.table))[0],
  };
}

function dropIndex(adapter: Adapter, index: Name): NonTransactionalHandler {
  return {
    isConcurrent: true,
    readOids: () => relationOid(adapter, index),
    isDone: async (before) => before.length > 0 && (await relationOid(adapter, index)).length === 0,
  };
}

function reindex(adapter: Adapter): NonTransactionalHandler {
  const leftovers = "c.relname ~ '_cc(new|old)[0-9]*$' and c.relnamespace <> 'pg_toast'::regnamespace";
  return {
    isConcurrent: true,
    readOids: () => oids(adapter, `${INDEXES} where not i.indisvalid`, []),
    isDone: async () => false,
    async cleanUp(before) {
      await dropIndexes(adapter, `${leftovers} and i.indexrelid <> all($1)`, [before], 'concurrently');
    },
  };
}

function detach(adapter: Adapter, step: MigrationStatement, table: Name, partition: Name): NonTransactionalHandler {
  const attached = (condition = 'true'): Promise<number[]> =>
    oids(
      adapter,
      `select inhrelid as oid from pg_catalog.pg_inherits where inhrelid = pg_catalog.to_regclass($1) and ${condition}`,
      [nameSql(partition)],
    );
  return {
    readOids: attached,
    isDone: async (before) => before.length > 0 && (await attached()).length === 0,
    async run() {
      const isHalfDone = (await attached('inhdetachpending')).length > 0;
      await adapter.exec(
        isHalfDone ? `alter table ${nameSql(table)} detach partition ${nameSql(partition)} finalize` : step.sql,
      );
    },
  };
}

type Note = (message: string) => void;

const REPEATABLE: NonTransactionalHandler = { readOids: async () => [], isDone: async () => false };

function kindOf(step: MigrationStatement): ((adapter: Adapter, note: Note) => NonTransactionalHandler) | undefined {
  const [change] = step.changes;
  switch (change?.kind) {
    case 'createIndex':
      return (adapter, note) => createIndex(adapter, step, change, note);
    case 'drop': {
      const { object } = change;
      return object.type === 'index' ? (adapter) => dropIndex(adapter, object) : undefined;
    }
    case 'reindex':
      return change.concurrently ? reindex : () => REPEATABLE;
    case 'alterTable':
      if (change.action !== 'detachPartition') return undefined;
      return (adapter) => detach(adapter, step, change.table, change.partition);
    case 'vacuum':
    case 'cluster':
    case 'configure':
      return () => REPEATABLE;
    default:
      return /^discard\b/i.test(step.sql) ? () => REPEATABLE : undefined;
  }
}

/** False for a statement of which nobody can tell how far it came, such as a DO block that commits. */
export const isInspectable = (step: MigrationStatement): boolean => kindOf(step) !== undefined;

export const nonTransactionalHandler = (
  adapter: Adapter,
  step: MigrationStatement,
  note: Note,
): NonTransactionalHandler | undefined => kindOf(step)?.(adapter, note);
