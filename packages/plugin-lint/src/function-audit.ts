import { adoptBodies, READ_ROUTINE, withAudit } from '@sbtools/access';
import { FUNCTIONS, findingsOf } from '@sbtools/rules';
import type { SchemaGraph } from '@sbtools/schema';
import type { Finding, FoldNote, Settings, SqlAstData, ToolContext } from '@sbtools/sdk';
import { graphOfAst } from '@sbtools/sdk/artifacts/graphs';
import { jsonBytes } from '@sbtools/sdk/artifacts/json-bytes';
import { type Job, secondThread } from '@sbtools/sdk/threads/job';
import type { SharedWork } from '@sbtools/sdk/threads/shared-work';

interface AuditInput {
  cacheDir: string;
  settings: Settings;
  graph: SchemaGraph;
  notes: FoldNote[];
}

const findingsIn = ({ cacheDir, settings, graph, notes }: AuditInput): Promise<Finding[]> =>
  withAudit({ cacheDir, settings: () => settings }, 'functions', graph, notes, (audit) => findingsOf(FUNCTIONS, audit));

/** The graph's many small objects pass to another thread quicker as JSON. */
type SentInput = Omit<AuditInput, 'graph'> & { json: Uint8Array };

export const AUDIT_FUNCTIONS: Job<SentInput, Finding[]> = {
  name: 'audit-functions',
  run: ({ json, ...input }) => findingsIn({ ...input, graph: JSON.parse(new TextDecoder().decode(json)) }),
};

const inputOf = (ctx: ToolContext, ast: SqlAstData): AuditInput => ({
  cacheDir: ctx.cacheDir,
  settings: ctx.settings(),
  graph: graphOfAst(ast),
  notes: ast.notes,
});

const begun = new WeakMap<SqlAstData, SharedWork<SentInput, Finding[]>>();

/**
 * The gate asks about the functions after the policies. A second thread that is running can begin on them now, and
 * hand over the bodies that it has read for the policies.
 */
export async function beginFunctionAudit(ctx: ToolContext, ast: SqlAstData): Promise<void> {
  const thread = secondThread();
  if (!thread?.isRunning) return;
  const { SharedWork } = await import('@sbtools/sdk/threads/shared-work');
  const { graph, ...input } = inputOf(ctx, ast);
  begun.set(ast, new SharedWork(thread, AUDIT_FUNCTIONS, [{ ...input, json: Buffer.concat(jsonBytes(graph)) }]));
  adoptBodies((await import('@sbtools/sdk/threads/spare-work')).spareResults(READ_ROUTINE));
}

export async function auditFunctions(ctx: ToolContext, ast: SqlAstData): Promise<Finding[]> {
  const work = begun.get(ast);
  if (!work) return findingsIn(inputOf(ctx, ast));
  begun.delete(ast);
  // The gate's next step fills the wait. If it fails, it does so again in its own turn.
  await ctx.hashOf('studio.migration.lint').catch(() => {});
  const findings = await work.take(0);
  secondThread()?.dismiss?.();
  return findings;
}
