import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectionError } from '../../src/connection/advice.js';
import { connectionSettings, labelOf } from '../../src/connection/settings.js';

test.each([
  ['postgres://u:p%40ss@db.example.com:6543/app?schema=public', {}, 'postgresql://u@db.example.com:6543/app', false],
  ['postgresql://u:p@ss#word@[::1]/app', {}, 'postgresql://u@[::1]:5432/app', true],
  ['postgresql:///app?host=/run/postgresql&user=u', {}, 'postgresql://u@:5432/app?host=/run/postgresql', true],
  ["host=127.0.0.1 user = u dbname='my app' password='a \\' b'", {}, 'postgresql://u@127.0.0.1:5432/my app', true],
  ['postgresql://', { PGHOST: 'h', PGPORT: '1', PGUSER: 'u', PGDATABASE: 'd' }, 'postgresql://u@h:1/d', false],
  ['postgresql://u@localhost:2/a', { PGHOST: 'h', PGPORT: '1', PGDATABASE: 'd' }, 'postgresql://u@localhost:2/a', true],
  ['postgresql://u@localhost/a?hostaddr=192.0.2.1', {}, 'postgresql://u@localhost:5432/a', false],
  ['postgresql://u@127.example.com', {}, 'postgresql://u@127.example.com:5432/u', false],
])('%s', (url, variables, label, isLocal) => {
  const { address } = connectionSettings(url, variables);
  expect([labelOf(address), address.isLocal]).toEqual([label, isLocal]);
});

test.each([
  '',
  'mysql://u:hunter2@h/d',
  'postgresql://u:hunter2/x@h/d',
  'postgresql://u:12/hunter2@h/d',
  'postgresql://u:12?hunter2@h/d',
  'postgresql://u:12?a=hunter2@h/d',
  'postgresql://u:hunter2%@h/d',
  'postgresql://u:hunter2@h:99999/d',
  'postgresql://u:hunter2@a,b/d',
  'postgresql://u:hunter2@h/d?sslmode=required',
  'postgresql://u:hunter2@h/d?sslmode=require&sslrootcert=system',
  'service=production password=hunter2',
])('refuses "%s" without quoting its password', (url) => {
  expect(() => connectionSettings(url, {})).toThrow(
    expect.objectContaining({ code: 'INVALID_DATABASE_URL', message: expect.not.stringContaining('hunter2') }),
  );
});

test('any password survives percent-encoding', () => {
  const property = fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (password) => {
    const settings = connectionSettings(`postgresql://u:${encodeURIComponent(password)}@h/d`, {});
    expect([settings.password, labelOf(settings.address)]).toEqual([password, 'postgresql://u@h:5432/d']);
  });
  fc.assert(property, { seed: 1 });
});

const systemError = (code: string, address?: string) => Object.assign(new Error(code), { code, address });

test.each([
  [systemError('ENETUNREACH', '2001:db8::1'), 'IPV6_UNREACHABLE', /session pooler/],
  [systemError('ENOTFOUND'), 'HOST_NOT_FOUND', /only an IPv6 address/],
  [
    new AggregateError([systemError('ENETUNREACH', '2001:db8::1'), systemError('ECONNREFUSED', '192.0.2.1')]),
    'CONNECTION_REFUSED',
    /running/,
  ],
  [systemError('ETIMEDOUT', '192.0.2.1'), 'CONNECTION_TIMEOUT', /firewall/],
])('advice for %s', (error, code, hint) => {
  const settings = connectionSettings('postgresql://postgres@db.abcdefgh.supabase.co/postgres', {});
  expect(connectionError(error, settings)).toMatchObject({ code, hint: expect.stringMatching(hint) });
});
