import type { Adapter } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import { HELPERS_SQL, watchSql } from './helpers-sql.js';
import { parseRecord } from './record.js';

/** A row as text, by column. */
export type Values = ReadonlyMap<string, string | null>;

export interface Statement {
  sql: string;
  /** Sets the role and the claims. Without it the statement runs with full rights. */
  login?: string;
  /** Runs first, with full rights. */
  before?: string;
  returnsRows?: boolean;
}

export interface Change {
  tableId: string;
  old?: Values;
  new?: Values;
  /** A trigger or a foreign key made it. */
  isIndirect: boolean;
}

export interface SqlError {
  code: string;
  message: string;
  constraint?: string;
  column?: string;
}

export interface Outcome {
  error?: SqlError;
  rowCount: number;
  /** The rows that it returned, a line for each. */
  output: string;
  changes: Change[];
}

interface Reply {
  error: SqlError | null;
  count: number | null;
  output: string | null;
  changes: [table: string, depth: number, old: string | null, new: string | null][] | null;
}

/** Every call is a parameter of this one, so it costs one round trip and the shadow does not rewrite it. */
const ATTEMPT = 'select sbt_proof.attempt($1, $2, $3, $4, $5) as reply';

const COLUMNS = `
  select attrelid::text as oid, array_agg(attname::text order by attnum) as columns
  from pg_catalog.pg_attribute where attrelid = $1::regclass and attnum > 0 and not attisdropped group by attrelid`;

/** Runs statements on a throwaway database, inside one transaction, and tells what each returned and changed. */
export class Engine {
  readonly database: Adapter;
  /** How many statements it has run. */
  attempts = 0;
  readonly #watched = new Map<string, { id: string; columns: string[] }>();

  constructor(database: Adapter) {
    this.database = database;
  }

  async begin(tables: readonly { id: string; schema: string; name: string }[]): Promise<void> {
    const [runner] = await this.database.query<{ is_superuser: string }>('show is_superuser');
    if (runner?.is_superuser !== 'on') {
      throw new SbtError(
        'SHADOW_FAILED',
        'The search needs a superuser, to make rows with triggers off and to act as each API role',
        {
          hint: 'Name a superuser in the shadow URL, or leave it out to use the embedded Postgres.',
        },
      );
    }
    const timeout = this.database.kind === 'server' ? "set local statement_timeout = '10s';" : '';
    await this.database.exec(
      `begin; set local jit = off; set local client_min_messages = error; ${timeout} ${HELPERS_SQL}`,
    );
    for (const table of tables) {
      await this.database.exec(watchSql(qualifiedName(table)));
      const [found] = await this.database.query<{ oid: string; columns: string[] }>(COLUMNS, [qualifiedName(table)]);
      if (found) this.#watched.set(found.oid, { id: table.id, columns: found.columns });
    }
  }

  /** Runs a statement and undoes it. */
  attempt(statement: Statement): Promise<Outcome> {
    return this.#run(statement, false);
  }

  /** Runs a statement and keeps what it did, unless it fails. */
  apply(statement: Statement): Promise<Outcome> {
    return this.#run(statement, true);
  }

  /** Undoes whatever `work` applied. */
  async sandbox<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.database.exec('savepoint sandbox');
    const result = await work();
    await this.database.exec('rollback to sandbox; release sandbox');
    return result;
  }

  async #run({ sql, login = '', before = '', returnsRows = false }: Statement, keep: boolean): Promise<Outcome> {
    this.attempts++;
    const [row] = await this.database.query<{ reply: Reply }>(ATTEMPT, [before, login, sql, returnsRows, keep]);
    const { error, count, output, changes } = row?.reply ?? {};
    return {
      ...(error && { error }),
      rowCount: count ?? 0,
      output: output ?? '',
      changes: (changes ?? []).flatMap(([oid, depth, old, current]): Change[] => {
        const table = this.#watched.get(oid);
        const valuesOf = (record: string | null): Values | undefined =>
          record === null
            ? undefined
            : new Map(parseRecord(record).map((text, at) => [table?.columns[at] ?? '', text]));
        return table ? [{ tableId: table.id, old: valuesOf(old), new: valuesOf(current), isIndirect: depth > 1 }] : [];
      }),
    };
  }
}
