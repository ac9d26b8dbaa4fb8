import { newerVersionWarning, POSTGRES_VERSIONS, schemaGraph } from '@sbtools/schema';
import { expect, it } from 'vitest';
import { planChanges } from '../../src/index.js';

function graphWith(postgresVersion: number, column: object) {
  const columns = [{ name: 'a', type: 'integer', nullable: false, ...column }];
  const table = { id: 'public.t', schema: 'public', name: 't', kind: 'table', rlsEnabled: false };
  return schemaGraph({ postgresVersion, tables: [{ ...table, columns, constraints: [], indexes: [], grants: [] }] });
}

it('a feature that the target lacks is refused with the version that it needs', () => {
  const [refusal] = planChanges(graphWith(17, {}), graphWith(18, { generated: '1', virtual: true }));
  expect(refusal.note).toBe('public.t.a: a virtual column needs PostgreSQL 18, and the target is 17');
});

it('the name of a NOT NULL constraint is a difference only between servers that have such names', () => {
  const named = graphWith(18, { notNull: { name: 'a_set' } });
  expect(planChanges(graphWith(17, {}), named)).toEqual([]);
  expect(planChanges(graphWith(18, {}), named).map(({ sql }) => sql)).toEqual([
    'ALTER TABLE public.t RENAME CONSTRAINT t_a_not_null TO a_set',
  ]);
});

it('only a server newer than sbt knows is warned about', () => {
  expect(newerVersionWarning(POSTGRES_VERSIONS.newest)).toBeUndefined();
  expect(newerVersionWarning(POSTGRES_VERSIONS.newest + 1)).toContain('newer than this sbt');
});
