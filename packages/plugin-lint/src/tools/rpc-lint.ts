import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';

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
  run: async (_input, ctx) => (await import('../lint-rpc.js')).lintRpc(ctx),
  present: ({ findings, functionCount }): Block[] => [
    { kind: 'findings', findings },
    {
      kind: 'text',
      tone: 'muted',
      text: `${plural(findings.length, 'finding')} in ${plural(functionCount, 'function')}.`,
    },
  ],
});
