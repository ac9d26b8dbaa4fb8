import fc from 'fast-check';
import { expect, test } from 'vitest';
import { introspect } from '../../../postgres/src/introspect/introspect.js';
import { createDatabase } from '../../../postgres/test/server.js';
import { foldSql } from '../../src/fold/index.js';
import { accepted, candidateStatements } from '../generated-history.js';
import { differences } from './facts.js';

test('the fold of a generated history is what PostgreSQL builds from it', async () => {
  const { adapter } = await createDatabase({ supabase: true });
  await fc.assert(
    fc.asyncProperty(candidateStatements(150), async (candidates) => {
      await adapter.exec('begin; savepoint attempt');
      try {
        const sql = (await accepted(adapter, candidates)).join(';\n');
        const truth = await introspect(adapter, { profile: 'supabase' });
        const { graph, problems, opaqueBlocks } = await foldSql(sql, {
          profile: 'supabase',
          postgresVersion: truth.postgresVersion,
        });
        expect([...problems, ...opaqueBlocks, ...differences(graph, truth)], sql).toEqual([]);
      } finally {
        await adapter.exec('rollback');
      }
    }),
    { seed: 1, numRuns: 40 },
  );
}, 120_000);
