import {
  type AccessMatrixData,
  type AccessProofData,
  type Block,
  defineTool,
  proofInputs,
  wantsProof,
} from '@sbtools/sdk';
import * as z from 'zod';

interface AccessResult extends AccessMatrixData {
  proof?: AccessProofData;
  /** The file that `--emit` wrote. */
  emitted?: string;
}

export const accessTool = defineTool({
  id: 'studio-access',
  summary: 'Show what each API role can read, change and call',
  examples: [
    'sbt studio-access',
    'sbt studio-access --since origin/main --format markdown',
    'sbt studio-access --prove',
    'sbt studio-access --emit pgtap',
  ],
  layer: 'validate',
  audience: 'mixed',
  input: z
    .object({
      since: z.string().min(1).optional().describe('Show what was opened and closed since this git ref'),
      ...proofInputs,
      emit: z.enum(['pgtap']).optional().describe('Write what the search tried as a test file; implies --prove'),
      out: z.string().min(1).optional().describe('Where to write it (default supabase/tests/access.test.sql)'),
      format: z.enum(['text', 'markdown']).default('text').describe('How to print it'),
    })
    .refine(({ emit, out }) => emit !== undefined || out === undefined, '--out needs --emit pgtap'),
  consumes: ['studio.sql.ast'],
  produces: ['studio.access.matrix'],
  updates: ['studio.access.proof'],
  async run(input, ctx): Promise<AccessResult> {
    const { since, emit, out, shadowUrl, proveSeconds } = input;
    const matrix = ctx.publish(
      'studio.access.matrix',
      await (await import('../access-matrix.js')).accessMatrix(ctx, since),
    );
    if (!wantsProof(input) && !emit) return matrix;
    const { pgTapPath, proveAccess, writePgTap } = await import('@sbtools/prove');
    const emitted = emit && pgTapPath(ctx, out);
    const onProgress = (message: string): void => ctx.ui.progress(message);
    const apiSchemas = await (await import('@sbtools/analyzer')).analyzerOf(ctx).servedSchemas();
    const { proof, pgTap } = await proveAccess(ctx, { shadowUrl, apiSchemas, seconds: proveSeconds, onProgress });
    if (emitted) writePgTap(ctx, emitted, pgTap());
    return { ...matrix, proof: ctx.publish('studio.access.proof', proof, { sourceHash: ctx.sources().hash }), emitted };
  },
  async present({ proof, emitted, ...matrix }, { format }): Promise<Block[]> {
    const { matrixMarkdown, presentMatrix } = await import('../present-matrix.js');
    if (!proof) return format === 'text' ? presentMatrix(matrix) : [{ kind: 'raw', text: matrixMarkdown(matrix) }];
    const { presentProof, proofMarkdown } = await import('@sbtools/prove');
    if (format === 'markdown') return [{ kind: 'raw', text: `${matrixMarkdown(matrix)}\n${proofMarkdown(proof)}` }];
    const wrote: Block[] = emitted
      ? [{ kind: 'text', text: `Wrote ${emitted}. Run it with supabase test db, or with pg_prove.` }]
      : [];
    return [...presentMatrix(matrix), ...presentProof(proof), ...wrote];
  },
});
