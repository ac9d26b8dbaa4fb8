import { introspect, replayMigrations } from '../../../postgres/src/index.js';
import { createDatabase, serverVersion } from '../../../postgres/test/server.js';
import { ColumnChanger } from '../../src/change-column/index.js';

const postgresVersion = await serverVersion();
export const shadow = (await createDatabase()).adapter;
export const live = await createDatabase();

export const load = (adapter, sql: string) =>
  adapter.exec(`drop schema public cascade; drop publication if exists p; create schema public; ${sql}`);

export const schemaOf = (adapter) => introspect(adapter, { profile: 'postgres' });

/** A changer whose shadow holds this schema. */
export async function changerFor(schema: string, options = {}) {
  await load(shadow, schema);
  return new ColumnChanger(shadow, {
    profile: 'postgres',
    postgresVersion,
    ownsTransaction: true,
    canCommit: true,
    ...options,
  });
}

/** Runs files as another runner would, knowing nothing of what they are. */
export async function runDrafts(drafts, part = 'sql') {
  const files = drafts.map((draft) => ({ path: draft.name, sql: draft[part], transactional: false }));
  const [failure] = (await replayMigrations(live.adapter, files)).failures;
  if (failure) throw new Error(`${failure.file}: ${failure.message}`);
}

export const change = (column: string, rest = {}) => ({ table: 'public.t', column, to: column, ...rest });
