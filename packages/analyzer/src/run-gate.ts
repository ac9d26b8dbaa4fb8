import { readHistory } from '@sbtools/runners';
import { branchPoint, projectAt, type ReleaseGateData, resolveCommit, type ToolContext } from '@sbtools/sdk';
import type { Analyzer } from './analyzer.js';
import { pluginEvidence } from './plugin-evidence.js';
import { analyzerOf } from './project-analyzer.js';
import type { Base, VerdictOptions } from './verdict.js';

export interface GateOptions extends Omit<VerdictOptions, 'since'> {
  /** Gives `revise` for the working tree or for a commit, so that the base of `since` is revised too. */
  reviserAt?(commit: string | undefined): VerdictOptions['revise'];
  /** A git ref. Only what was brought since then counts. */
  since?: string;
  /** A git ref to check in place of the working tree. */
  commit?: string;
  /** One that the caller keeps alive and up to date, in place of the command's own. */
  analyzer?: Analyzer;
}

/** The verdict on a project, with its plugins' rules and evidence. It writes no artifact of sbt's own. */
export async function runGate(ctx: ToolContext, options: GateOptions = {}): Promise<ReleaseGateData> {
  const commit = options.commit === undefined ? undefined : resolveCommit(ctx.projectRoot, options.commit);
  const base = options.since === undefined ? undefined : await baseOf(ctx, options.since, commit);
  const since = base && { ...base, revise: options.reviserAt?.(base.commit) };
  const revise = options.reviserAt?.(commit) ?? options.revise;
  const extra = [...(options.extra ?? []), ...(await pluginEvidence(ctx, commit))];
  const gate = await (options.analyzer ?? analyzerOf(ctx, commit)).verdict({ ...options, extra, since, revise });
  return { ...gate, summary: { ...gate.summary, commit } };
}

/** The project as it was where `head` left `ref`. */
export async function baseOf(ctx: ToolContext, ref: string, head?: string): Promise<Base> {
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
