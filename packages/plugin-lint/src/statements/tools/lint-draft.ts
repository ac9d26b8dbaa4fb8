import { type Block, defineTool } from '@sbtools/sdk';
import { z } from 'zod';

export const lintDraftTool = defineTool({
  id: 'studio-lint-draft',
  summary: 'Judge SQL as if it were saved in the migrations folder',
  examples: ['sbt studio-lint-draft --filename 29990101000000_try.sql --sql "create index on orders (total)"'],
  layer: 'validate',
  audience: 'backend-dev',
  input: z.object({
    filename: z.string().min(1).describe('Its name in the migrations folder, which decides where it runs'),
    sql: z.string().describe('Its content'),
  }),
  run: async ({ filename, sql }, ctx) => ({
    findings: await (await import('../lint-draft.js')).lintDraft(filename, sql, ctx),
  }),
  present: ({ findings }): Block[] =>
    findings.map(({ severity, code, line, message }) => ({
      kind: 'text',
      text: `${line ?? 1}: ${severity} ${code}: ${message}`,
    })),
});
