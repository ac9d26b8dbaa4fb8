import { beforeAll, expect } from 'vitest';
import type { Adapter } from '../../../postgres/src/adapter.js';
import { introspect } from '../../../postgres/src/introspect/introspect.js';
import { createDatabase } from '../../../postgres/test/server.js';
import { foldSql } from '../../src/fold/index.js';
import { differences } from './facts.js';

export const SUPABASE = { profile: 'supabase', apiRoles: ['anon', 'authenticated'] };

/** One database for a test file, in which each script runs and is rolled back. */
export function againstPostgres() {
  let adapter: Adapter;
  beforeAll(async () => {
    ({ adapter } = await createDatabase({ supabase: true }));
  }, 60_000);

  async function after<Result>(sql: string, look: (session: Adapter) => Promise<Result>) {
    await adapter.exec('begin');
    try {
      await adapter.exec(sql);
      return await look(adapter);
    } finally {
      await adapter.exec('rollback');
    }
  }

  /** The fold follows the whole script, finds no fault in it, and ends with the server's schema. */
  async function agrees(sql: string) {
    const truth = await after(sql, (session) => introspect(session, { profile: 'supabase' }));
    const result = await foldSql(sql, { profile: 'supabase', postgresVersion: truth.postgresVersion });
    expect([...result.problems, ...result.opaqueBlocks, ...differences(result.graph, truth)]).toEqual([]);
    return result;
  }

  return { after, agrees };
}
