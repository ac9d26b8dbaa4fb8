import { setImmediate } from 'node:timers/promises';
import type { messages, PGlite } from '@electric-sql/pglite';
import pg from 'pg';
import { type Adapter, type ExecResult, type Notice, STREAM_BATCH_SIZE } from '../adapter.js';
import { extensionLoader } from './bundles.js';
import type { Engine } from './engine.js';
import { crashed } from './errors.js';

/** PGlite never waits for anything, so without a pause the dashboard's server and progress output would stand still. */
const BUSY_MILLISECONDS = 20;

const COPY_FILE = '/tmp/sbt-copy';

/** Turns a JavaScript value into a parameter exactly as node-postgres does. */
const { prepareValue } = (pg as unknown as { utils: { prepareValue(value: unknown): string | Buffer | null } }).utils;

type Reply = readonly messages.BackendMessage[];

// Each build of PGlite has message classes of its own, so messages are told apart by name.
const isDescription = (message: Reply[number]): message is messages.RowDescriptionMessage =>
  message.name === 'rowDescription';
const isRow = (message: Reply[number]): message is messages.DataRowMessage => message.name === 'dataRow';
const isCommandEnd = (message: Reply[number]): message is messages.CommandCompleteMessage =>
  message.name === 'commandComplete';

function rowsOf<Row>(reply: Reply): Row[] {
  const fields = reply.find(isDescription)?.fields ?? [];
  const columns = fields.map(({ name, dataTypeID }) => ({ name, parse: pg.types.getTypeParser(dataTypeID) }));
  const toRow = ({ fields: values }: messages.DataRowMessage): unknown =>
    Object.fromEntries(
      columns.map(({ name, parse }, index) => [name, values[index] === null ? null : parse(values[index])]),
    );
  return reply.filter(isRow).map(toRow) as Row[];
}

function resultOf(reply: Reply): ExecResult {
  const tag = reply.findLast(isCommandEnd)?.text ?? '';
  const rows = (): unknown[] => {
    const ends = reply.flatMap((message, index) => (isCommandEnd(message) ? index : []));
    return rowsOf(reply.slice((ends.at(-2) ?? -1) + 1));
  };
  const asText: ExecResult['asText'] = () => ({
    command: tag,
    columns: reply.find(isDescription)?.fields.map(({ name }) => name) ?? [],
    rows: reply.filter((message) => isRow(message)).map(({ fields }) => fields),
  });
  return { rowCount: Number(/\d+$/.exec(tag)?.[0] ?? 0), rows, asText };
}

/** PGlite swallows a crash of the engine, and gives a reply that simply stops. */
const isComplete = (reply: Reply): boolean =>
  reply.some(({ name }) => name === 'commandComplete' || name === 'emptyQuery');

/** Speaks the wire protocol to PGlite, so that results and errors are those that a server would give. */
export async function embeddedAdapter(database: PGlite, engine: Engine, label: string): Promise<Adapter> {
  const { serialize } = engine.protocol;
  const loadExtensions = extensionLoader(database, engine.folder);
  const listeners = new Set<Parameters<Adapter['onNotice']>[0]>();
  const onNotice = (notice: Notice & { message?: string }): void => {
    for (const listener of listeners) listener(notice.message ?? '', notice);
  };
  let lastPause = performance.now();
  let hasCrashed = false;
  // Each SQL error leaves a kilobyte on the engine's stack, which would run out after some thousands of them.
  const stackPointer: { value: number } = Reflect.get(database.Module, '___stack_pointer');
  const emptyStack = stackPointer.value;

  const send = (sql: string, ...parts: Uint8Array[]): Promise<Reply> =>
    database.runExclusive(async () => {
      if (performance.now() - lastPause > BUSY_MILLISECONDS) {
        await setImmediate();
        lastPause = performance.now();
      }
      if (hasCrashed) throw crashed();
      stackPointer.value = emptyStack;
      if (/extension/i.test(sql)) loadExtensions(sql);
      const reply = await database.execProtocolStream(Buffer.concat(parts), { onNotice });
      hasCrashed = !isComplete(reply);
      if (hasCrashed) throw crashed();
      return reply;
    });

  const exec = async (sql: string): Promise<ExecResult> => resultOf(await send(sql, serialize.query(sql)));

  async function query<Row>(sql: string, params: readonly unknown[] = []): Promise<Row[]> {
    const bind = serialize.bind({ values: params.map((value) => prepareValue(value)) });
    const run = [serialize.describe({ type: 'P' }), serialize.execute(), serialize.sync()];
    return rowsOf(await send(sql, serialize.parse({ text: sql }), bind, ...run));
  }

  const installed = await query<{ name: string }>('select extname as name from pg_catalog.pg_extension');
  loadExtensions(installed.map(({ name }) => name).join());

  return {
    kind: 'embedded',
    label,
    query,
    exec,
    copyIn(sql, data) {
      database.copyToFS(COPY_FILE, Buffer.from(data));
      return exec(sql.replace(/^(.*\bfrom\s+)stdin\b/is, `$1'${COPY_FILE}'`));
    },
    async *stream<Row>(sql: string, params: readonly unknown[] = [], batchSize = STREAM_BATCH_SIZE) {
      await query(`declare sbt_stream no scroll cursor with hold for ${sql}`, params);
      try {
        const next = (): Promise<Row[]> => query(`fetch ${batchSize} from sbt_stream`);
        for (let rows = await next(); rows.length > 0; rows = await next()) yield rows;
      } finally {
        // After a failure the transaction's end closes it, and that failure is the one to report.
        await exec('close sbt_stream').catch(() => {});
      }
    },
    onNotice(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async close() {
      if (!database.closed && !hasCrashed) await database.close();
    },
  };
}
