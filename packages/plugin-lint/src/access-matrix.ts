import { buildMatrix, changesBetween, withAudit } from '@sbtools/access';
import { type AccessMatrixData, branchPoint, graphOfAst, type ToolContext, withRevision } from '@sbtools/sdk';

const matrixNow = async (ctx: ToolContext): Promise<AccessMatrixData> =>
  withAudit(ctx, 'matrix', graphOfAst(await ctx.need('studio.sql.ast')), [], buildMatrix);

export async function accessMatrix(ctx: ToolContext, ref?: string): Promise<AccessMatrixData> {
  const matrix = await matrixNow(ctx);
  if (ref === undefined) return matrix;
  const commit = branchPoint(ctx.projectRoot, ref);
  const before = await withRevision(ctx, commit, (past) => matrixNow(ctx.forProject(past)));
  return { ...matrix, since: { ref, commit }, changes: changesBetween(before, matrix) };
}
