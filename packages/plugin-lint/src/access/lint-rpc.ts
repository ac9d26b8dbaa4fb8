import { graphOfAst, type RpcPlanData, type RunContext } from '@sbtools/sdk';
import { findingsOf, withAudit } from './audit.js';
import { withLiveFindings } from './live.js';
import { FUNCTIONS } from './rules/functions/index.js';

export async function lintRpc(ctx: RunContext): Promise<RpcPlanData> {
  const ast = await ctx.need('studio.sql.ast');
  ctx.ui.progress('Following the functions');
  const findings = await withAudit(ctx, 'functions', graphOfAst(ast), ast.notes, (audit) =>
    findingsOf(FUNCTIONS, audit),
  );
  return ctx.publish('studio.rpc.plan', {
    functionCount: ast.allFunctions.length,
    findings: await withLiveFindings(findings, FUNCTIONS, 'functions', ctx),
  });
}
