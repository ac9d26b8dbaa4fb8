import { isIP } from 'node:net';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { didYouMean } from '@sbtools/sdk';
import type { ServerAddress } from '../adapter.js';
import { invalidUrl, type Keywords, parseConnectionString } from './parse-url.js';
import { searchPathOf } from './url-schema.js';

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
export type SslMode = (typeof SSL_MODES)[number];

export type Variables = Readonly<Record<string, string | undefined>>;

/** A connection as libpq would make it from a URL, the PG* variables and its defaults. */
export interface ConnectionSettings {
  address: ServerAddress;
  /** The IP address to dial, when the host's name serves only to check the certificate. */
  hostAddress?: string;
  password?: string;
  passwordFile: string;
  sslMode: SslMode;
  /** A path or `system`. */
  rootCertificate?: string;
  clientCertificate?: string;
  clientKey?: string;
  clientKeyPassword?: string;
  revocationList?: string;
  /** Where libpq looks for certificates that are not named. */
  certificateFolder: string;
  channelBinding: boolean;
  timeoutSeconds: number;
  applicationName: string;
  options?: string;
  /** From a parameter of the URL that libpq does not have. It wins over one in `options`. */
  searchPath?: string;
}

const VARIABLES = {
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  passfile: 'PGPASSFILE',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslcrl: 'PGSSLCRL',
  channel_binding: 'PGCHANNELBINDING',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  application_name: 'PGAPPNAME',
  options: 'PGOPTIONS',
} as const;

const DEFAULT_TIMEOUT_SECONDS = 15;

/** Of other clients' parameters, only those that choose the schema are read. */
export function connectionSettings(url: string, variables: Variables = process.env): ConnectionSettings {
  const keywords = parseConnectionString(url);
  refuseUnsupported(keywords, variables);
  const setting = (key: keyof typeof VARIABLES): string | undefined =>
    keywords.get(key) || variables[VARIABLES[key]] || undefined;

  const hostAddress = setting('hostaddr');
  const host = setting('host') ?? hostAddress ?? 'localhost';
  if (host.includes(',')) throw invalidUrl('names several hosts', 'Name the one server that sbt should work on.');
  const port = Number(setting('port') ?? 5432);
  if (!Number.isInteger(port) || port < 1 || port > 65535) throw invalidUrl('has a port that is not from 1 to 65535');
  const user = setting('user') ?? userInfo().username;
  const home = variables.HOME ?? homedir();
  const windowsFolder = process.platform === 'win32' ? join(variables.APPDATA ?? home, 'postgresql') : undefined;
  const rootCertificate = setting('sslrootcert');
  const sslMode = setting('sslmode') ?? (keywords.get('ssl') === 'true' ? 'require' : undefined);
  return {
    address: { host, port, user, database: setting('dbname') ?? user, isLocal: isLocalHost(hostAddress ?? host) },
    hostAddress,
    password: setting('password'),
    passwordFile: setting('passfile') ?? (windowsFolder ? join(windowsFolder, 'pgpass.conf') : join(home, '.pgpass')),
    sslMode: parseSslMode(sslMode, rootCertificate),
    rootCertificate,
    clientCertificate: setting('sslcert'),
    clientKey: setting('sslkey'),
    clientKeyPassword: keywords.get('sslpassword'),
    revocationList: setting('sslcrl'),
    certificateFolder: windowsFolder ?? join(home, '.postgresql'),
    channelBinding: setting('channel_binding') === 'require',
    timeoutSeconds: Math.max(0, Number(setting('connect_timeout') ?? DEFAULT_TIMEOUT_SECONDS) || 0),
    applicationName: setting('application_name') ?? 'sbt',
    options: setting('options'),
    searchPath: searchPathOf(keywords),
  };
}

/** A service file could name another server than the defaults that sbt would fall back on. */
function refuseUnsupported(keywords: Keywords, variables: Variables): void {
  const isComplete = keywords.has('host') && keywords.has('dbname');
  if (keywords.has('service') || (variables.PGSERVICE && !isComplete)) {
    throw invalidUrl('relies on a service file, which sbt does not read', 'Put the host and the database in the URL.');
  }
}

function parseSslMode(text: string | undefined, rootCertificate: string | undefined): SslMode {
  const isSystem = rootCertificate === 'system';
  // node-postgres's own word for what libpq calls require.
  const name = text === 'no-verify' ? 'require' : (text ?? (isSystem ? 'verify-full' : 'prefer'));
  const mode = SSL_MODES.find((candidate) => candidate === name);
  if (!mode) {
    throw invalidUrl(`has an unknown sslmode "${name}"`, `${didYouMean(name, SSL_MODES)}Use ${SSL_MODES.join(', ')}.`);
  }
  if (isSystem && mode !== 'verify-full') {
    throw invalidUrl(`has sslrootcert=system with sslmode=${mode}`, 'Public authorities need sslmode=verify-full.');
  }
  return mode;
}

export const isSocketFolder = (host: string): boolean => host.startsWith('/');

function isLocalHost(host: string): boolean {
  if (isIP(host) === 4) return host.startsWith('127.');
  return isSocketFolder(host) || ['localhost', '::1'].includes(host.toLowerCase());
}

export const hostAndPort = ({ host, port }: ServerAddress): string =>
  `${isIP(host) === 6 ? `[${host}]` : host}:${port}`;

/** The database as output names it. */
export function labelOf(address: ServerAddress): string {
  const { user, host, port, database } = address;
  if (isSocketFolder(host)) return `postgresql://${user}@:${port}/${database}?host=${host}`;
  return `postgresql://${user}@${hostAndPort(address)}/${database}`;
}
