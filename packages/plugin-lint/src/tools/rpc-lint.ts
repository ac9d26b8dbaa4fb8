import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { analysisInputs, analysisOf } from '../analysis.js';

export const rpcLintTool = defineTool({
  id: 'studio-rpc-lint',
  summary: 'Find functions that get round row-level security',
  examples: ['sbt studio-rpc-lint'],
  layer: 'validate',
  audience: 'backend-dev',
  input: z.object({}),
  consumes: ['studio.sql.ast'],
  reads: ['studio.schema.snapshot'],
  produces: ['studio.rpc.plan'],
  pure: true,
  fingerprint: analysisInputs,
  async run(_input, ctx) {
    const { counts, functions } = await analysisOf(ctx);
    return ctx.publish('studio.rpc.plan', { functionCount: counts.functions, findings: functions });
  },
  present: ({ findings, functionCount }): Block[] => [
    { kind: 'findings', findings },
    {
      kind: 'text',
      tone: 'muted',
      text: `${plural(findings.length, 'finding')} in ${plural(functionCount, 'function')}.`,
    },
  ],
});
