import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { analysisInputs, analysisOf } from '../analysis.js';

export const rlsCheckTool = defineTool({
  id: 'studio-rls-check',
  summary: "Find tables, views and policies that give away other people's rows",
  examples: ['sbt studio-rls-check'],
  layer: 'validate',
  audience: 'mixed',
  input: z.object({}),
  consumes: ['studio.sql.ast'],
  reads: ['studio.schema.snapshot'],
  produces: ['studio.rls.report', 'studio.rls.plan'],
  pure: true,
  fingerprint: analysisInputs,
  async run(_input, ctx) {
    const { relations, proposals } = await analysisOf(ctx);
    ctx.publish('studio.rls.plan', proposals);
    return ctx.publish('studio.rls.report', relations);
  },
  present({ findings, coverage }, _input, ctx): Block[] {
    const proposals = ctx.stored('studio.rls.plan')?.proposals.filter(({ basis }) => basis !== 'closed') ?? [];
    const plan =
      proposals.length > 0
        ? ` The artifact studio.rls.plan proposes policies for ${plural(proposals.length, 'table')}.`
        : '';
    return [
      { kind: 'findings', findings },
      {
        kind: 'text',
        tone: 'muted',
        text: `${plural(findings.length, 'finding')} in ${plural(coverage.length, 'table')} that API roles hold privileges on.${plan}`,
      },
    ];
  },
});
