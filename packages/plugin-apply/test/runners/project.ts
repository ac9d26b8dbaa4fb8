import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { nextMigrationFiles, writeMigrationFiles } from '@sbtools/runners';
import { createDatabase } from '../../../postgres/test/server.js';
import { contextFor, scratch } from '../../../sdk/test/scratch.js';
import { applyPlugin } from '../../src/index.js';

let shared: ReturnType<typeof createDatabase> | undefined;

/** A project of one layout, on the test file's one database, emptied. */
export async function projectOf(layout, files = {}, config = {}) {
  shared ??= createDatabase();
  const { url, adapter } = await shared;
  const empty = () =>
    adapter.exec(`drop schema if exists public, _sbt, drizzle, graphile_migrate, other cascade;
      create schema public authorization pg_database_owner; grant usage on schema public to public;
      comment on schema public is 'standard public schema'`);
  await empty();
  const cwd = scratch({
    '.sbt/config.json': JSON.stringify({ migrations: 'db', layout, ...config }),
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`db/${name}`, text])),
  });
  const dir = join(cwd, 'db');
  mkdirSync(dir, { recursive: true });
  const context = () => contextFor(cwd, [applyPlugin], { dbUrl: url });
  const run = (tool, input = {}) => context().runTool(tool, input);
  return {
    ...{ cwd, dir, url, adapter, empty, run },
    add(...drafts) {
      const ctx = context();
      writeMigrationFiles(ctx, nextMigrationFiles(ctx.sources(), drafts, layout));
    },
    apply: async (input = {}) => (await run('migrate-apply', input)).applied.map(({ id }) => id),
    states: async () => (await run('migrate-status')).migrations.map(({ state }) => state),
    column: async (sql) => (await adapter.query(sql)).map((row) => Object.values(row)[0]),
  };
}

export const table = (name) => ({ name, sql: `create table ${name} (id int);`, down: `drop table ${name};` });
