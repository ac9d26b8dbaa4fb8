import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { scratch } from '../../../sdk/test/scratch.js';
import { withConnection } from '../../src/index.js';
import { freePort, startServer } from '../postgres-server.js';
import { certify } from './certificates.js';

const authority = certify('Test CA');
const identity = certify('localhost', authority);
const server = await startServer({
  files: {
    'server.crt': identity.certificate,
    'server.key': identity.key,
    'pg_hba.conf':
      'hostssl all secure all trust\nhostnossl all plain all trust\nhost all postgres all trust\nhost all app all scram-sha-256\n',
  },
  settings: 'ssl = on',
});
afterAll(server.stop);
await withConnection(server.url, {}, (adapter) =>
  adapter.exec(`create user secure; create user plain; create user app password 'p:ss'`),
);

const home = scratch({ 'ca.crt': authority.certificate, 'other.crt': certify('Other CA').certificate });

/** Whether the connection is encrypted, or the code of the failure. */
const outcome = (url: string, variables = {}) =>
  withConnection(url, { variables: { HOME: home, ...variables } }, (adapter) =>
    adapter.query('select ssl from pg_stat_ssl where pid = pg_backend_pid()'),
  ).then(
    ([row]) => (row.ssl ? 'encrypted' : 'plain'),
    (error) => error.code,
  );
const urlOf = (user: string, query = '', host = '127.0.0.1') =>
  `postgresql://${user}@${host}:${server.port}/postgres?${query}`;

describe('sslmode means what it means to psql', () => {
  const [ca, other] = ['ca.crt', 'other.crt'].map((file) => `sslrootcert=${encodeURIComponent(join(home, file))}`);
  test.each([
    ['postgres', '', 'encrypted'],
    ['plain', '', 'plain'],
    ['postgres', 'sslmode=disable', 'plain'],
    ['secure', 'sslmode=disable', 'ACCESS_DENIED'],
    ['postgres', 'sslmode=allow', 'plain'],
    ['secure', 'sslmode=allow', 'encrypted'],
    ['postgres', 'sslmode=require', 'encrypted'],
    ['plain', 'sslmode=require', 'ACCESS_DENIED'],
    ['postgres', `sslmode=require&${other}`, 'TLS_UNTRUSTED'],
    ['postgres', 'sslmode=verify-ca', 'TLS_NO_ROOT_CERTIFICATE'],
    ['postgres', `sslmode=verify-ca&${ca}`, 'encrypted'],
    ['postgres', `sslmode=verify-ca&${other}`, 'TLS_UNTRUSTED'],
    ['postgres', `sslmode=verify-full&${ca}`, 'TLS_WRONG_HOST'],
    ['postgres', 'sslrootcert=system', 'TLS_UNTRUSTED'],
    ['postgres', 'sslmode=require&sslrootcert=missing.crt', 'TLS_FILE_MISSING'],
  ])('%s with %s', async (user, query, expected) => {
    expect(await outcome(urlOf(user, query))).toBe(expected);
  });

  test('verify-full checks the name, and reads the PG* variables and ~/.postgresql', async () => {
    const url = urlOf('postgres', 'hostaddr=127.0.0.1', 'localhost');
    expect(await outcome(url, { PGSSLMODE: 'verify-full', PGSSLROOTCERT: join(home, 'ca.crt') })).toBe('encrypted');
    expect(
      await outcome(url, {
        PGSSLMODE: 'verify-full',
        HOME: scratch({ '.postgresql/root.crt': authority.certificate }),
      }),
    ).toBe('encrypted');
  });
});

test('a password comes from the URL, PGPASSWORD or a private .pgpass', async () => {
  const HOME = scratch({ '.pgpass': `# comment\nelsewhere:*:*:app:wrong\n127.0.0.1:${server.port}:*:app:p\\:ss\n` });
  expect(await outcome(urlOf('app:p%3Ass'), { PGPASSWORD: 'wrong' })).toBe('encrypted');
  expect(await outcome(urlOf('app'), { PGPASSWORD: 'p:ss' })).toBe('encrypted');
  chmodSync(join(HOME, '.pgpass'), 0o644);
  expect(await outcome(urlOf('app'), { HOME })).toBe('PASSWORD_NEEDED');
  chmodSync(join(HOME, '.pgpass'), 0o600);
  expect(await outcome(urlOf('app'), { HOME })).toBe('encrypted');
});

test('each failure gets its own advice, and none shows the password', async () => {
  const error = await withConnection(urlOf('app:hunter2'), {}, async () => {}).catch((thrown) => thrown);
  expect(error.code).toBe('AUTHENTICATION_FAILED');
  expect(error.message + error.hint).not.toContain('hunter2');
  expect(await outcome(urlOf('postgres', 'dbname=nowhere'))).toBe('NO_SUCH_DATABASE');
  expect(await outcome(`postgresql://postgres@127.0.0.1:${await freePort()}/postgres`)).toBe('CONNECTION_REFUSED');
});
