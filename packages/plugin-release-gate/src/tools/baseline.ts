import { BASELINE_FILE, type Block, defineTool, plural, proofInputs } from '@sbtools/sdk';
import * as z from 'zod';

export const baselineTool = defineTool({
  id: 'studio-baseline',
  summary: "Accept today's findings, so that only new ones block",
  examples: ['sbt studio-baseline', 'sbt studio-baseline --code RLS_COVERAGE_GAP', 'sbt studio-baseline --prune'],
  layer: 'validate',
  audience: 'backend-dev',
  input: z.object({
    code: z.array(z.string().toUpperCase()).optional().describe('Accept only the findings of this code'),
    prune: z.boolean().default(false).describe('Accept nothing new; only drop the entries that are mended'),
    ...proofInputs,
  }),
  run: async (input, ctx) => (await import('../record-baseline.js')).recordBaseline(input, ctx),
  present({ added, removed, total, codes }): Block[] {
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
    if (exposures > 0) {
      const text = `Accepting ${plural(exposures, 'exposure')} closes nothing: those rows can still be reached. sbt studio-access shows who reaches them.`;
      blocks.push({ kind: 'text', tone: 'warn', text });
    }
    return [
      ...blocks,
      { kind: 'next', steps: [[`git add ${BASELINE_FILE}`, 'Commit it, so that CI accepts the same findings']] },
    ];
  },
});
