import { statSync } from 'node:fs';
import { readTextIfPresent } from '@sbtools/sdk';
import { type ConnectionSettings, isSocketFolder } from './settings.js';

/** libpq ignores a password file that others can read. */
export function isTooOpen(path: string): boolean {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode ?? 0;
  return process.platform !== 'win32' && (mode & 0o077) !== 0;
}

const FIELD = '((?:[^:\\\\]|\\\\.)*)';
const ENTRY = new RegExp(`^${Array(5).fill(FIELD).join(':')}`);

const unescaped = (field: string): string => field.replace(/\\(.)/g, '$1');

/** The password on the first line of `.pgpass` that matches. */
export function passwordFromFile({ passwordFile, address }: ConnectionSettings): string | undefined {
  if (isTooOpen(passwordFile)) return undefined;
  const host = isSocketFolder(address.host) ? 'localhost' : address.host;
  const wanted = [host, String(address.port), address.database, address.user];
  for (const line of readTextIfPresent(passwordFile)?.split(/\r?\n/) ?? []) {
    const fields = line.startsWith('#') ? undefined : ENTRY.exec(line)?.slice(1);
    const matches = fields?.slice(0, 4).every((field, index) => field === '*' || unescaped(field) === wanted[index]);
    if (matches) return unescaped(fields?.[4] ?? '');
  }
  return undefined;
}
