import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readScope } from '@sbtools/sdk';
import { expect, test } from 'vitest';
import { introspectPlugin } from '../../plugin-introspect/src/index.js';
import { sqlParsePlugin } from '../../plugin-sql-parse/src/index.js';
import { createDatabase } from '../../postgres/test/server.js';
import { contextFor, migrationFile, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { intentSyncPlugin } from '../src/index.js';

const APPLIED = `create table users (id int); create table orders (id int); create policy own on orders using (true);
  create function f(a int) returns int language sql as 'select 1'; create function f(a text) returns int language sql as 'select 1';`;

const { adapter, url } = await createDatabase({ supabase: true });
await adapter.exec(`${APPLIED} alter table orders add legacy_id int; create table audit_log (id int)`);

async function adopted() {
  const root = supabaseProject(APPLIED, 'create table invoices (id int)');
  const context = (options = {}) => contextFor(root, [introspectPlugin, sqlParsePlugin, intentSyncPlugin], options);
  await context({ dbUrl: url }).runTool('studio-intent-init');
  const graph = () => context().stored('studio.intent.graph');
  return {
    root,
    context,
    graph,
    patch: (entity: string, action: string, status?: string) =>
      context().runTool('studio-intent-patch', { entity, action, status }),
    statuses: () =>
      Object.fromEntries(
        [...graph().entities, ...graph().policies].map((node) => [node.id.slice(7), node.managedStatus]),
      ),
  };
}

test('the graph holds what the scores allow, and the rest is opaque', async () => {
  const { graph, statuses, context } = await adopted();
  expect(statuses()).toEqual({ users: 'managed', orders: 'assisted', invoices: 'assisted', 'orders.own': 'managed' });
  expect(graph().opaqueBlocks).toMatchObject([{ id: 'entity:public.audit_log', astAvailable: false }]);
  expect(context().stored('studio.intent.sync-report')?.summary).toMatchObject({
    matchedCount: 2,
    unmatchedDbCount: 1,
    unmatchedIntentCount: 1,
    averageConfidence: 0.88,
  });
  expect((await intentSyncPlugin.getAtlasData?.(context()))?.studio_intent_entities).toHaveLength(3);
});

test('decisions change the graph at once, hold after another adoption, and can be taken back', async () => {
  const { patch, statuses, graph, context } = await adopted();
  const before = graph();
  expect(await patch('orders', 'exclude')).toMatchObject({
    entity: 'public.orders',
    previousStatus: 'assisted',
    status: 'excluded',
  });
  await patch('public.audit_log', 'set-status', 'managed');
  const decided = {
    users: 'managed',
    orders: 'excluded',
    invoices: 'assisted',
    audit_log: 'managed',
    'orders.own': 'excluded',
  };
  expect(statuses()).toEqual(decided);
  expect(graph()).toMatchObject({ opaqueBlocks: [], managedScope: { explicitExclusions: ['public.orders'] } });

  await context().runTool('studio-intent-init');
  expect(statuses()).toEqual(decided);

  await patch('orders', 'include');
  await patch('audit_log', 'include');
  expect(graph()).toEqual(before);
});

test('an object that only the files know can be patched, with a stale graph or none', async () => {
  const { root, patch, statuses, context } = await adopted();
  writeFiles(root, { [migrationFile(3)]: 'create table newer (id int); create view latest as select 1' });
  await patch('public.newer', 'exclude');
  expect(statuses()).toMatchObject({ newer: 'excluded' });

  rmSync(join(root, '.sbt/artifacts'), { recursive: true });
  expect(await patch('latest', 'exclude')).toMatchObject({ graphUpdated: false });
  expect(readScope(context()).entities).toEqual({ 'public.latest': 'excluded', 'public.newer': 'excluded' });
});

test('a name that fits nothing, or several things, changes nothing', async () => {
  const { patch, context } = await adopted();
  await expect(patch('public.ordres', 'exclude')).rejects.toMatchObject({
    hint: expect.stringContaining('Did you mean public.orders?'),
  });
  await expect(patch('f', 'exclude')).rejects.toMatchObject({ hint: 'Choose public.f(integer) or public.f(text).' });
  await expect(patch('orders', 'set-status')).rejects.toThrow(/needs --status/);
  expect(readScope(context()).entities).toEqual({});
});
