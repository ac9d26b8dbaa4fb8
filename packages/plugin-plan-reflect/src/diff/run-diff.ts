import { assertSupported, planChanges } from '@sbtools/migrate/diff';
import { opsToPsqlScript, opsToSql } from '@sbtools/migrate/operations';
import { projectHistoryTable, withoutHistoryTables } from '@sbtools/runners';
import { newerVersionWarning } from '@sbtools/schema';
import type { ToolContext } from '@sbtools/sdk';
import { toChanges } from '../plan/changes.js';
import { parseRenames } from '../plan/rename-flags.js';
import { findRenameHints } from '../plan/rename-hints.js';
import { describeReview, notSchemaReviews, renameReviews, standInReviews } from '../plan/review-hints.js';
import type { DiffInput, DiffOutput } from '../tools/diff.js';
import { readSides } from './read-sides.js';

export async function runDiff(input: DiffInput, ctx: ToolContext): Promise<DiffOutput> {
  const { from, to, profile } = await readSides(input, ctx);
  for (const side of [from, to]) side.graph = withoutHistoryTables(side.graph, projectHistoryTable(ctx));
  const tooNew = newerVersionWarning(Math.max(from.graph.postgresVersion ?? 0, to.graph.postgresVersion ?? 0));
  if (tooNew) ctx.ui.warn(tooNew);
  const renames = parseRenames(input.rename, from.graph, to.graph);
  const ops = planChanges(from.graph, to.graph, { profile, renames, lowLock: input.lowLock });
  assertSupported(ops);
  const reviews = [
    ...renameReviews(findRenameHints(from.graph, to.graph, renames)),
    ...notSchemaReviews(from.graph, to.graph, ops),
    ...standInReviews([...new Set([...from.standIns, ...to.standIns])]),
  ];
  for (const review of reviews) ctx.ui.warn(describeReview(review));
  return { sql: opsToSql(ops), script: opsToPsqlScript(ops), changes: toChanges(ops) };
}
