import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../library/src/index.js';
import { createDatabase } from '../../postgres/test/server.js';
import { schemas } from './generated-schemas.js';
import { search } from './search.js';

const { adapter } = await createDatabase({ supabase: true });
const numRuns = Number(process.env.SBT_GENERATED_SCHEMAS ?? 8);

test.each(fc.sample(schemas, { seed: 15, numRuns }))(
  'the gate and the search agree on generated schema %#',
  async ({ sql, isOpen }) => {
    const { findings } = await analyze({
      files: { 'supabase/migrations/20300101000000_all.sql': sql },
      config: { profile: 'supabase' },
    });
    const gate = findings.some(({ category, severity }) => category === 'exposure' && severity !== 'info');
    const { ways } = (await search(adapter, sql)).proof;
    expect({ gate, search: ways.length > 0 }, sql).toEqual({ gate: isOpen, search: isOpen });
  },
);
