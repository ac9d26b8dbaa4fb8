import type { FleetTarget } from '@sbtools/migrate/fleet';
import { quoteIdent } from '@sbtools/schema';
import type { ToolContext } from '@sbtools/sdk';
import { commandWriter } from '../command.js';

function urlOf({ url, database, schema }: FleetTarget): string {
  const given = Object.entries({ dbname: database, search_path: schema && quoteIdent(schema) }).flatMap(
    ([key, value]) => (value ? { key, value } : []),
  );
  if (!/^\s*postgres(ql)?:\/\//i.test(url))
    return [url, ...given.map(({ key, value }) => `${key}='${value.replace(/['\\]/g, '\\$&')}'`)].join(' ');
  const query = given.map(({ key, value }) => `${key}=${encodeURIComponent(value)}`).join('&');
  return query ? `${url}${url.includes('?') ? '&' : '?'}${query}` : url;
}

/** A suggested command reaches this one target, and not the database that the fleet was listed from. */
export const targetCommand = (target: FleetTarget, { options }: ToolContext): ((words: string) => string) =>
  commandWriter({ options: { ...options, dbUrl: urlOf(target) } });
