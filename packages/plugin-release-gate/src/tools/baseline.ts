import { BASELINE_FILE, type Block, defineTool, plural, proofInputs } from '@sbtools/sdk';
import * as z from 'zod';

export const baselineTool = defineTool({
  id: 'studio-baseline',
  summary: "Accept today's findings, so that only new ones block",
  examples: ['sbt baseline', 'sbt baseline --history', 'sbt baseline --code RLS_COVERAGE_GAP', 'sbt baseline --prune'],
  layer: 'validate',
  audience: 'backend-dev',
  input: z.object({
    code: z.array(z.string().toUpperCase()).optional().describe('Accept only the findings of this code'),
    object: z.string().min(1).optional().describe('Accept only the findings about this object'),
    file: z.string().min(1).optional().describe('Of the findings about statements, accept only those in this file'),
    history: z
      .boolean()
      .default(false)
      .describe("Record which migrations have shipped, and accept only what they did and today's coverage gaps"),
    prune: z.boolean().default(false).describe('Accept nothing new; only drop the entries that are fixed'),
    ...proofInputs,
  }),
  run: async (input, ctx) => (await import('../record-baseline.js')).recordBaseline(input, ctx),
  present({ added, removed, total, codes, shipped }): Block[] {
    const exposures = codes.filter((row) => row.category === 'exposure').reduce((sum, row) => sum + row.count, 0);
    const blocks: Block[] = [
      {
        kind: 'text',
        tone: 'good',
        text: `${BASELINE_FILE} accepts ${plural(total, 'finding')}: ${added} added, ${removed} removed.`,
      },
      {
        kind: 'table',
        columns: ['Added', 'Code', 'Category'],
        rows: codes.map((row) => [row.count, row.code, row.category]),
      },
    ];
    if (shipped !== undefined) {
      const text = `It records ${plural(shipped, 'migration')} as shipped. Their exposures and secrets still count.`;
      blocks.splice(1, 0, { kind: 'text', text });
    }
    if (exposures > 0) {
      const text = `Accepting ${plural(exposures, 'exposure')} closes nothing: those rows can still be reached. sbt access shows who reaches them.`;
      blocks.push({ kind: 'text', tone: 'warn', text });
    }
    return [
      ...blocks,
      { kind: 'next', steps: [[`git add ${BASELINE_FILE}`, 'Commit it, so that CI accepts the same findings']] },
    ];
  },
});
