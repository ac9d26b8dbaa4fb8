import { readFileSync } from 'node:fs';
import { introspect } from '../../postgres/src/index.js';
import { searchDatabase } from '../src/index.js';

export const SUPABASE = { profile: 'supabase', apiRoles: ['anon', 'authenticated'], apiSchemas: ['public'] };

/** Gives every table row-level security, and spells out DEFINER. */
export const expand = (sql) =>
  sql
    .replace(/^create table (\w+) .*;$/gm, '$& alter table $1 enable row level security;')
    .replaceAll('DEFINER', 'security definer set search_path = public');

/** The schema is made in the transaction that the search rolls back, so one database serves every case. */
export async function search(database, sql, settings = {}) {
  const all = { ...SUPABASE, ...settings };
  try {
    await database.exec(`begin; ${sql}`);
    return await searchDatabase(database, await introspect(database, all), all);
  } finally {
    await database.exec('rollback');
  }
}

export function twinsIn(file) {
  const [head, ...blocks] = readFileSync(new URL(`cases/${file}`, import.meta.url), 'utf8').split(/^-- case: /m);
  const base = head.split(/^-- base\n/m)[1];
  return blocks.map((block) => {
    const name = block.slice(0, block.indexOf('\n'));
    const [shared, open, closed] = block.slice(name.length).split(/^-- (?:open|closed)$/m);
    return { name, open: expand(base + shared + open), closed: expand(base + shared + closed) };
  });
}
