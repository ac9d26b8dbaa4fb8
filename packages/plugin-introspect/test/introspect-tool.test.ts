import type { SchemaSnapshotData } from '@sbtools/sdk';
import { expect, test } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import { contextFor, migrationFile, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { introspectPlugin } from '../src/index.js';

const TOOL = 'studio-introspect';

test('a live snapshot is stale only when another database is named', async () => {
  const { adapter, url } = await createDatabase();
  await adapter.exec('create table t (id int)');
  const root = supabaseProject('select 1');
  const context = (dbUrl?: string) => contextFor(root, [introspectPlugin], { dbUrl });
  expect(await context(url).runTool(TOOL)).toMatchObject({ source: 'live', entities: [{ id: 'public.t' }] });

  writeFiles(root, { [migrationFile(2)]: 'select 2' });
  expect(await context(url).isStale(TOOL)).toBe(false);
  expect(await context().isStale(TOOL)).toBe(false);
  expect(await context(`${url}_other`).isStale(TOOL)).toBe(true);
});

test('with no database the history is replayed as far as it goes, and a change to it makes the snapshot stale', async () => {
  const root = supabaseProject(
    'create extension pg_net with schema extensions;\ncreate table a ();',
    'select 1;\nalter table gone add x int;\ncreate table b ();',
  );
  const context = () => contextFor(root, [introspectPlugin]);
  const snapshot = await context().runTool<SchemaSnapshotData>(TOOL);
  expect(snapshot).toMatchObject({
    source: 'embedded',
    entities: [{ id: 'public.a' }, { id: 'public.b' }],
    standIns: ['pg_net'],
    replay: { failures: [{ file: migrationFile(2), line: 2 }] },
  });

  expect(await context().isStale(TOOL)).toBe(false);
  writeFiles(root, { [migrationFile(3)]: 'select 3' });
  expect(await context().isStale(TOOL)).toBe(true);
});
