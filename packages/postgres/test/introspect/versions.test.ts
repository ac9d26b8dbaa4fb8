import { schemaGraph } from '@sbtools/schema';
import { expect, test } from 'vitest';
import { comparable } from '../../src/index.js';

function graphWith(postgresVersion: number, definition: string, privileges = ['SELECT']) {
  const view = { id: 'public.v', schema: 'public', name: 'v', materialized: false, columns: [], indexes: [] };
  return schemaGraph({ postgresVersion, views: [{ ...view, definition, grants: [{ grantee: 'anon', privileges }] }] });
}
const viewsOf = (left, right) => comparable(left, right).map((graph) => graph.views);

const ON_15 = 'SELECT t.a,\n    public.f(t."B") AS f\n   FROM public.t\n  WHERE (t.c = \'t.c\'::text)';
const ON_17 = 'SELECT a,\n    public.f("B") AS f\n   FROM public.t\n  WHERE (c = \'t.c\'::text)';

test('one view as 15 and 17 hold it is no difference', () => {
  const [older, newer] = viewsOf(graphWith(15, ON_15), graphWith(17, ON_17, ['MAINTAIN', 'SELECT']));
  expect(newer).toEqual(older);
});

test.each([
  ON_17.replace("'t.c'", "'c'"),
  ON_17.replace('public.f', 'f'),
  ON_17.replace('public.t', 't'),
  `${ON_17} LIMIT 1`,
])('another query stays a difference: %j', (definition) => {
  const [older, newer] = viewsOf(graphWith(15, ON_15), graphWith(17, definition));
  expect(newer).not.toEqual(older);
});

test('between two servers of 17, MAINTAIN counts', () => {
  const [left, right] = viewsOf(graphWith(17, ON_17), graphWith(17, ON_17, ['MAINTAIN', 'SELECT']));
  expect(left).not.toEqual(right);
});

test('what Supabase installs by itself is no difference, and other extensions are', () => {
  const extensions = ['pg_graphql', 'pg_net'].map((name) => ({ id: `extension:${name}`, name, schema: 'extensions' }));
  const [live] = comparable(schemaGraph({ extensions }), schemaGraph(), 'supabase');
  expect(live.extensions.map(({ name }) => name)).toEqual(['pg_net']);
});
