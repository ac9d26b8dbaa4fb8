export interface ServerAddress {
  /** A name, an IP address or the folder of a Unix socket. */
  host: string;
  port: number;
  database: string;
  user: string;
  /** Whether it is on this machine. */
  isLocal: boolean;
}

export interface ExecResult {
  /** Rows that the last statement returned or changed. */
  rowCount: number;
  /** Those of the last statement. */
  rows(): unknown[];
  /** The result of a single statement as PostgreSQL prints it. Only the embedded Postgres gives it. */
  asText?(): TextResult;
}

export interface TextResult {
  /** The command tag, such as `UPDATE 3`. */
  command: string;
  columns: string[];
  rows: (string | null)[][];
}

/** What comes with a notice or a warning besides its message. */
export interface Notice {
  severity?: string;
  code?: string;
  detail?: string;
  hint?: string;
}

/** One session on a server or on the embedded Postgres. Both parse values as node-postgres does. */
export interface Adapter {
  kind: 'server' | 'embedded';
  /** Names the database, without its password. */
  label: string;
  address?: ServerAddress;
  /** Runs exactly one statement. */
  query<Row = Record<string, unknown>>(sql: string, params?: readonly unknown[]): Promise<Row[]>;
  /** What `send` asks goes out before any of it is answered, so that the server never waits. Wait for all of it. */
  pipeline?<Result>(send: () => Promise<Result>[]): Promise<Result>[];
  /** Runs any number of statements. */
  exec(sql: string): Promise<ExecResult>;
  /** Runs a `COPY … FROM STDIN` with its data. */
  copyIn(sql: string, data: string): Promise<ExecResult>;
  /** Gives a query's rows in batches. The session can run nothing else meanwhile. */
  stream<Row = Record<string, unknown>>(
    sql: string,
    params?: readonly unknown[],
    batchSize?: number,
  ): AsyncIterable<Row[]>;
  /** Gives a function that stops the listening. */
  onNotice(listener: (message: string, notice?: Notice) => void): () => void;
  /** A second session on the same database. The embedded Postgres has only one. */
  openSession?(): Promise<Adapter>;
  close(): Promise<void>;
}

export const STREAM_BATCH_SIZE = 1000;

export interface PostgresFields {
  code?: string;
  /** Counted in characters from 1, in the text that was sent. */
  position?: number;
  detail?: string;
  hint?: string;
  where?: string;
  schema?: string;
  table?: string;
  column?: string;
  constraint?: string;
}

/** What PostgreSQL said about an error besides its message. */
export function postgresFields(error: unknown): PostgresFields {
  const field = (name: string): string | undefined => {
    const value: unknown = typeof error === 'object' && error !== null ? Reflect.get(error, name) : undefined;
    return typeof value === 'string' ? value : undefined;
  };
  return {
    code: field('code'),
    position: Number(field('position')) || undefined,
    detail: field('detail'),
    hint: field('hint'),
    where: field('where'),
    schema: field('schema'),
    table: field('table'),
    column: field('column'),
    constraint: field('constraint'),
  };
}

/** Runs `work` and closes the session, whatever happens. */
export async function using<Session extends Adapter, Result>(
  session: Session,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}
