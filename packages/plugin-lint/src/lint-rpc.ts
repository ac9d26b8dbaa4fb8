import { FUNCTIONS } from '@sbtools/rules';
import type { RpcPlanData, RunContext } from '@sbtools/sdk';
import { auditFunctions } from './function-audit.js';
import { withLiveFindings } from './live.js';

export async function lintRpc(ctx: RunContext): Promise<RpcPlanData> {
  const ast = await ctx.need('studio.sql.ast');
  ctx.ui.progress('Following the functions');
  const findings = await auditFunctions(ctx, ast);
  return ctx.publish('studio.rpc.plan', {
    functionCount: ast.allFunctions.length,
    findings: await withLiveFindings(findings, FUNCTIONS, 'functions', ctx),
  });
}
