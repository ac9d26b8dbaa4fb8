import { readHistory } from '@sbtools/runners';
import { branchPoint, projectAt, type ReleaseGateData, resolveCommit, type ToolContext } from '@sbtools/sdk';
import { pluginEvidence } from './plugin-evidence.js';
import { analyzerOf } from './project-analyzer.js';
import type { Base, VerdictOptions } from './verdict.js';

export interface GateOptions extends Omit<VerdictOptions, 'since'> {
  /** A git ref. Only what was brought since then counts. */
  since?: string;
  /** A git ref to judge in place of the working tree. */
  commit?: string;
}

/** The verdict on a project, with its plugins' rules and evidence. It writes no artifact of sbt's own. */
export async function runGate(ctx: ToolContext, options: GateOptions = {}): Promise<ReleaseGateData> {
  const commit = options.commit === undefined ? undefined : resolveCommit(ctx.projectRoot, options.commit);
  const since = options.since === undefined ? undefined : await baseOf(ctx, options.since, commit);
  const extra = [...(options.extra ?? []), ...(await pluginEvidence(ctx, commit))];
  const gate = await analyzerOf(ctx, commit).verdict({ ...options, extra, since });
  return { ...gate, summary: { ...gate.summary, commit } };
}

/** The project as it was where `head` left `ref`. */
async function baseOf(ctx: ToolContext, ref: string, head: string | undefined): Promise<Base> {
  const tip = resolveCommit(ctx.projectRoot, ref);
  const commit = branchPoint(ctx.projectRoot, ref, head);
  return {
    ref: /^[0-9a-f]{40,}$/.test(ref) ? ref.slice(0, 12) : ref,
    commit,
    analyzer: analyzerOf(ctx, commit),
    extra: await pluginEvidence(ctx, commit),
    latest: readHistory(projectAt(ctx, tip)),
  };
}
