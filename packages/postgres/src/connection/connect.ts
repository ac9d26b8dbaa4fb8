import type { ConnectionOptions } from 'node:tls';
import { messageOf } from '@sbtools/sdk';
import pg from 'pg';
import { type Adapter, using } from '../adapter.js';
import { connectionError, PASSWORD_NEEDED } from './advice.js';
import { passwordFromFile } from './password-file.js';
import { serverAdapter } from './server-adapter.js';
import { type ConnectionSettings, connectionSettings, type Variables } from './settings.js';
import { tlsAttempts } from './tls.js';
import { ensureSearchPath, searchPathOption } from './url-schema.js';

export interface ConnectOptions {
  /** Makes the server refuse writes in this session, where no pooler shares the session with other clients. */
  readOnly?: boolean;
  /** Where the PG* variables are read from. */
  variables?: Variables;
  /** In place of the URL's. */
  database?: string;
}

/** Connects as psql would. A failure is an `SbtError` with advice. */
export async function connect(url: string, { readOnly, variables, database }: ConnectOptions = {}): Promise<Adapter> {
  const settings = connectionSettings(url, variables);
  return connectWith(
    database === undefined ? settings : { ...settings, address: { ...settings.address, database } },
    readOnly,
  );
}

export async function withConnection<Result>(
  url: string,
  options: ConnectOptions,
  work: (adapter: Adapter) => Promise<Result>,
): Promise<Result> {
  return using(await connect(url, options), work);
}

export async function connectWith(settings: ConnectionSettings, readOnly = false): Promise<Adapter> {
  const { options, searchPath } = settings;
  const pathOption = searchPathOption(searchPath);
  const withPath = pathOption ? { ...settings, options: [options, pathOption].filter(Boolean).join(' ') } : settings;
  const client = await negotiate(withPath).catch((error: unknown) => {
    if (!pathOption || !/unsupported startup parameter/i.test(messageOf(error))) throw error;
    return negotiate(settings);
  });
  const adapter = serverAdapter(client, settings.address, () => connectWith(settings, readOnly));
  if (searchPath !== undefined) {
    const openProbe = (): Promise<Adapter> => connectWith({ ...settings, searchPath: undefined });
    await ensureSearchPath(adapter, searchPath, openProbe).catch(async (error: unknown) => {
      await adapter.close();
      throw error;
    });
  }
  if (readOnly) {
    // A pooler makes up the process id that it announces. Behind one, the setting could leak to other clients.
    await adapter.query(
      "select pg_catalog.set_config('default_transaction_read_only', 'on', false) where pg_catalog.pg_backend_pid() = $1",
      [Reflect.get(client, 'processID')],
    );
  }
  return adapter;
}

const offersNoTls = (error: unknown): boolean => /does not support SSL/.test(messageOf(error));

/** Whether connecting the other way, with or without TLS, could end differently. */
function dependsOnTls(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return error.code === '28000' || /SSL/.test(error.message);
  const isNetwork = error instanceof AggregateError || (error instanceof Error && 'syscall' in error);
  return !isNetwork && !/timeout|password/i.test(messageOf(error));
}

async function negotiate(settings: ConnectionSettings): Promise<pg.Client> {
  const failures: unknown[] = [];
  for (const ssl of tlsAttempts(settings)) {
    const client = newClient(settings, ssl);
    try {
      await client.connect();
      return client;
    } catch (error) {
      client.on('error', () => {});
      client.connection.stream.destroy();
      failures.push(error);
      if (!dependsOnTls(error)) throw connectionError(error, settings);
    }
  }
  throw connectionError(failures.find((error) => !offersNoTls(error)) ?? failures[0], settings);
}

function newClient(settings: ConnectionSettings, ssl: ConnectionOptions | false): pg.Client {
  const { host, port, user, database } = settings.address;
  return new pg.Client({
    host: settings.hostAddress ?? host,
    port,
    user,
    database,
    ssl,
    password() {
      const password = settings.password ?? passwordFromFile(settings);
      if (password) return password;
      throw Object.assign(new Error('no password'), { code: PASSWORD_NEEDED });
    },
    enableChannelBinding: settings.channelBinding,
    application_name: settings.applicationName,
    options: settings.options,
    connectionTimeoutMillis: settings.timeoutSeconds * 1000,
    keepAlive: true,
  });
}
