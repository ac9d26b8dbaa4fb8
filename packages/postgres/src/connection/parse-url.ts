import { SbtError } from '@sbtools/sdk';

/** libpq's connection keywords and their values. */
export type Keywords = Map<string, string>;

/** The URL itself is never quoted: where it is malformed, there is no telling which part is the password. */
export const invalidUrl = (problem: string, hint?: string): SbtError =>
  new SbtError('INVALID_DATABASE_URL', `The database URL ${problem}`, {
    hint:
      hint ??
      'Write it as postgresql://user:password@host:5432/database, with special characters in the password percent-encoded (/ is %2F, ? is %3F, % is %25).',
  });

/** Reads a `postgresql://` URL or a `host=… dbname=…` string. */
export function parseConnectionString(text: string): Keywords {
  const rest = /^postgres(?:ql)?:\/\/(.*)$/is.exec(text.trim())?.[1];
  if (rest !== undefined) return parseUrl(rest);
  if (/^\s*\w+\s*=/.test(text)) return parsePairs(text.trim());
  throw invalidUrl(text.trim() === '' ? 'is empty' : 'does not start with postgresql://');
}

function parseUrl(rest: string): Keywords {
  const [, authority = '', path = '', query = ''] = /^([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s.exec(rest) ?? [];
  const at = authority.lastIndexOf('@');
  const pairs = query.split('&').filter(Boolean).map(splitAt('='));
  const isStray = ([key, value]: [string, string]): boolean =>
    key.includes('@') || (at < 0 && value.includes('@') && !/^(user|password|host|ssl|pass|app)/.test(key));
  if (path.includes('@') || pairs.some(isStray)) {
    throw invalidUrl('has a / or a ? in its user name or password');
  }
  const [user, password] = splitAt(':')(authority.slice(0, Math.max(at, 0)));
  const server = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/.exec(authority.slice(at + 1));
  if (!server) throw invalidUrl('does not name one host and port');
  const parts = { user, password, host: server[1] ?? server[2] ?? '', port: server[3] ?? '', dbname: path };
  const given = [...Object.entries(parts), ...pairs].filter(([, value]) => value !== '');
  return new Map(given.map(([key, value]) => [decode(key), decode(value)]));
}

const splitAt =
  (separator: string) =>
  (text: string): [string, string] => {
    const index = text.indexOf(separator);
    return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index + 1)];
  };

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalidUrl('has a % that does not begin an escape');
  }
}

function parsePairs(text: string): Keywords {
  const pair = /(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|((?:[^\s'\\]|\\.)*))(?:\s+|$)/gsy;
  const matches = [...text.matchAll(pair)];
  if (matches.map(([whole]) => whole).join('') !== text) throw invalidUrl('is not a list of keyword=value pairs');
  return new Map(matches.map(([, key = '', quoted, bare = '']) => [key, (quoted ?? bare).replace(/\\(.)/gs, '$1')]));
}
