import { buildMatrix, changesBetween } from '@sbtools/access';
import { analyzerOf } from '@sbtools/analyzer';
import { type AccessMatrixData, branchPoint, type ToolContext } from '@sbtools/sdk';

export async function accessMatrix(ctx: ToolContext, ref?: string): Promise<AccessMatrixData> {
  const matrix = await analyzerOf(ctx).audit('matrix', buildMatrix);
  if (ref === undefined) return matrix;
  const commit = branchPoint(ctx.projectRoot, ref);
  const before = await analyzerOf(ctx, commit).audit('matrix', buildMatrix);
  return { ...matrix, since: { ref, commit }, changes: changesBetween(before, matrix) };
}
