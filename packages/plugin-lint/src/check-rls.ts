import { executorsOf, gapsOf, granteesOf, proposePolicies, withAudit } from '@sbtools/access';
import { DESIGN, findingsOf, POLICIES, RELATIONS } from '@sbtools/rules';
import { graphOfAst, type RlsReportData, type RunContext } from '@sbtools/sdk';
import { beginFunctionAudit } from './function-audit.js';
import { withLiveFindings } from './live.js';

const RULES = [...RELATIONS, ...POLICIES, ...DESIGN];

export async function checkRls(ctx: RunContext): Promise<RlsReportData> {
  const ast = await ctx.need('studio.sql.ast');
  await beginFunctionAudit(ctx, ast);
  ctx.ui.progress('Working out who can reach which rows');
  const { plan, ...report } = await withAudit(ctx, 'policies', graphOfAst(ast), ast.notes, (audit) => {
    const { graph, world } = audit;
    const findings = findingsOf(RULES, audit);
    const coverage = graph.tables
      .filter((table) => granteesOf(audit, table).callers.length > 0)
      .map((table) => ({
        objectId: table.id,
        rlsEnabled: table.rlsEnabled,
        policyCount: world.policies(table.id).length,
        gaps: gapsOf(audit, table).commands.map((command) => command.toUpperCase()),
      }));
    const definers = graph.functions.filter(
      (routine) => routine.security === 'definer' && executorsOf(audit, routine).length > 0,
    );
    return { coverage, definerFunctions: definers.map(({ id }) => id), findings, plan: proposePolicies(audit) };
  });
  ctx.publish('studio.rls.plan', plan);
  return ctx.publish('studio.rls.report', {
    ...report,
    findings: await withLiveFindings(report.findings, RULES, 'policies', ctx),
  });
}
