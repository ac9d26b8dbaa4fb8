import type { Rule } from '@sbtools/rules';
import { type CacheStore, cacheOf, graphOfSnapshot, type Project, projectAt, type ToolContext } from '@sbtools/sdk';
import { type Analyzer, createAnalyzer } from './analyzer.js';
import { inputsOf, type LiveSchema } from './inputs.js';

/** An analyzer with the rules of the project's plugins, which has no inputs yet. */
export function newAnalyzer(ctx: ToolContext, store: CacheStore = cacheOf(ctx)): Analyzer {
  const plugins = ctx.registry.plugins.filter(({ rules }) => rules?.length);
  const hashes = plugins.map(({ codeHash }) => codeHash);
  return createAnalyzer({
    rules: plugins.flatMap(({ rules = [] }) => rules as Rule[]),
    rulesKey: hashes.includes(undefined) ? undefined : hashes.join(),
    store,
  });
}

/** The analyzer that the tools of one command share: of the working tree, or of a commit. */
export function analyzerOf(ctx: ToolContext, commit?: string): Analyzer {
  const project: Project = commit === undefined ? ctx : projectAt(ctx, commit);
  const analyzer = project.memo('analyzer', () => newAnalyzer(ctx));
  const inputs = project.memo('analyzer inputs', () => inputsOf(project));
  // A tool may take a snapshot between two calls.
  const live = commit === undefined ? liveSchemaOf(ctx) : undefined;
  const state = project.memo('analyzer snapshot', (): { capturedAt?: string } => ({}));
  if (state.capturedAt !== (live?.capturedAt ?? '')) analyzer.update({ ...inputs, live });
  state.capturedAt = live?.capturedAt ?? '';
  return analyzer;
}

/** The one artifact that a verdict reads. It can only add findings. */
export function liveSchemaOf(ctx: ToolContext): LiveSchema | undefined {
  const snapshot = ctx.stored('studio.schema.snapshot');
  if (snapshot?.source !== 'live') return undefined;
  return { target: snapshot.target, capturedAt: snapshot.capturedAt, graph: graphOfSnapshot(snapshot) };
}
