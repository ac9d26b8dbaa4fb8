import pg from 'pg';
import Cursor from 'pg-cursor';
import { type Adapter, type ExecResult, type Notice, type ServerAddress, STREAM_BATCH_SIZE } from '../adapter.js';
import { labelOf } from './settings.js';

interface CopyConnection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

const resultOf = (result: pg.QueryResult | undefined): ExecResult => ({
  rowCount: result?.rowCount ?? 0,
  rows: () => result?.rows ?? [],
});

function copyIn(client: pg.Client, sql: string, data: string): Promise<ExecResult> {
  return new Promise((resolve, reject) => {
    const query = new pg.Query(sql, (error, result) => (error ? reject(error) : resolve(resultOf(result))));
    const handleCopyInResponse = (connection: CopyConnection): void => {
      connection.sendCopyFromChunk(Buffer.from(data));
      connection.endCopyFrom();
    };
    client.query(Object.assign(query, { handleCopyInResponse }));
  });
}

export function serverAdapter(client: pg.Client, address: ServerAddress, openSession: () => Promise<Adapter>): Adapter {
  let isLost = false;
  // Without a listener, a connection lost between statements would end the process. The next statement reports it.
  client.on('error', () => {
    isLost = true;
  });
  async function query<Row>(sql: string, params: readonly unknown[] = []): Promise<Row[]> {
    // The extended protocol refuses a second statement.
    const config = { text: sql, values: [...params], queryMode: 'extended' };
    return (await client.query(config)).rows;
  }
  return {
    kind: 'server',
    label: labelOf(address),
    address,
    openSession,
    query,
    pipeline(send) {
      // It cannot stay on: a pipelined client refuses cursors.
      Object.assign(client, { pipeline: true });
      client.connection.stream.cork();
      const results = send();
      client.connection.stream.uncork();
      const stop = (): unknown => Object.assign(client, { pipeline: false });
      if (results.length === 0) stop();
      return results.map((result, index) => (index === results.length - 1 ? result.finally(stop) : result));
    },
    async exec(sql) {
      return resultOf([await client.query(sql)].flat().at(-1));
    },
    copyIn: (sql, data) => copyIn(client, sql, data),
    async *stream<Row>(sql: string, params: readonly unknown[] = [], batchSize = STREAM_BATCH_SIZE) {
      const cursor = client.query(new Cursor<Row>(sql, [...params]));
      try {
        for (let rows = await cursor.read(batchSize); rows.length > 0; rows = await cursor.read(batchSize)) yield rows;
      } finally {
        if (!isLost) await cursor.close();
      }
    },
    onNotice(listener) {
      const forward = (notice: Notice & { message?: string }): void => listener(notice.message ?? '', notice);
      client.on('notice', forward);
      return () => client.off('notice', forward);
    },
    close: () => client.end(),
  };
}
