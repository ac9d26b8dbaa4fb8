import { analyzerOf } from '@sbtools/analyzer';
import { type Finding, type ProofInput, projectAt, type ToolContext, wantsProof } from '@sbtools/sdk';

/** Joins the search on a real engine to the gate. A commit of `undefined` is the working tree. */
export interface Prover {
  reviserAt(commit: string | undefined): (findings: Finding[]) => Promise<Finding[]>;
  summaryAt(commit: string | undefined): string | undefined;
}

export async function proverFor(input: ProofInput, ctx: ToolContext): Promise<Prover | undefined> {
  if (!wantsProof(input)) return undefined;
  const { proveAccess, reviseFindings, summaryOf } = await import('@sbtools/prove');
  const options = {
    shadowUrl: input.shadowUrl,
    seconds: input.proveSeconds,
    onProgress: (message: string) => ctx.ui.progress(message),
  };
  const summaries = new Map<string | undefined, string>();
  return {
    reviserAt: (commit) => async (findings) => {
      const project = commit === undefined ? ctx : projectAt(ctx, commit);
      // A branch may begin before the project had any migration.
      if (commit !== undefined && project.sources({ allowMissing: true }).files.length === 0) return findings;
      const apiSchemas = await analyzerOf(ctx, commit).servedSchemas();
      const { proof } = await proveAccess(project, { ...options, apiSchemas });
      summaries.set(commit, summaryOf(proof));
      return reviseFindings(findings, proof, await analyzerOf(ctx, commit).schema());
    },
    summaryAt: (commit) => summaries.get(commit),
  };
}
