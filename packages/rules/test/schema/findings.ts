import { lintPlugin } from '../../../plugin-lint/src/index.js';
import { sqlParsePlugin } from '../../../plugin-sql-parse/src/index.js';
import { contextFor, supabaseProject } from '../../../sdk/test/scratch.js';

export const contextIn = (cwd) => contextFor(cwd, [sqlParsePlugin, lintPlugin]);

/** What the two schema checks find in a Supabase project with these migrations. */
export async function findingsOf(...migrations) {
  const ctx = contextIn(supabaseProject(...migrations));
  return [...(await ctx.need('studio.rls.report')).findings, ...(await ctx.need('studio.rpc.plan')).findings];
}
