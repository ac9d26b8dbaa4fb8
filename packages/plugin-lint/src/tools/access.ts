import { type AccessMatrixData, type AccessProofData, type Block, defineTool, markdownText } from '@sbtools/sdk';
import * as z from 'zod';

export const accessTool = defineTool({
  id: 'studio-access',
  summary: 'Show what each API role can read, change and call',
  examples: [
    'sbt studio-access',
    'sbt studio-access --since origin/main --format markdown',
    'sbt studio-access --prove',
  ],
  layer: 'validate',
  audience: 'mixed',
  input: z.object({
    since: z.string().min(1).optional().describe('Show what was opened and closed since this git ref'),
    prove: z.boolean().default(false).describe('Also try each cell, with two users, on the embedded Postgres'),
    format: z.enum(['text', 'markdown']).default('text').describe('How to print it'),
  }),
  consumes: ['studio.sql.ast'],
  produces: ['studio.access.matrix'],
  updates: ['studio.access.proof'],
  async run({ since, prove }, ctx): Promise<AccessMatrixData & { proof?: AccessProofData }> {
    const matrix = ctx.publish(
      'studio.access.matrix',
      await (await import('../access-matrix.js')).accessMatrix(ctx, since),
    );
    if (!prove) return matrix;
    const proof = await (await import('@sbtools/prove')).proveAccess(ctx);
    return { ...matrix, proof: ctx.publish('studio.access.proof', proof, { sourceHash: ctx.sources().hash }) };
  },
  async present({ proof, ...matrix }, { format }): Promise<Block[]> {
    const { matrixMarkdown, presentMatrix } = await import('../present-matrix.js');
    if (format === 'text')
      return [...presentMatrix(matrix), ...(proof ? (await import('@sbtools/prove')).presentProof(proof) : [])];
    const open = proof?.cells
      .filter(({ outcome }) => outcome === 'open')
      .map(
        ({ role, command, objectId }) =>
          `- ${markdownText(`${role} can ${command} another user's row of ${objectId}`)}\n`,
      );
    return [
      {
        kind: 'raw',
        text: `${matrixMarkdown(matrix)}${open ? `\n## Proved open\n\n${open.join('') || 'Nothing.\n'}` : ''}`,
      },
    ];
  },
});
