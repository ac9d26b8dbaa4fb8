import { branchPoint, type Finding, resolveCommit, type ToolContext, withRevision } from '@sbtools/sdk';
import { gatherFindings } from '../evidence.js';
import { applyDecisions } from '../suppress/decisions.js';
import { migrationBackdated } from './migration-backdated.js';
import { migrationDeleted } from './migration-deleted.js';
import { migrationEdited } from './migration-edited.js';
import { readMigrations } from './migrations.js';

export interface Base {
  ref: string;
  commit: string;
  /** What counted against the project when the branch began. */
  findings: Finding[];
  /** What the branch did to migrations that had shipped. */
  historyFindings: Finding[];
}

/** Reads the project as it was where `head` left `ref`. `checkout` is where git can be asked. */
export async function compareWithBase(
  ref: string,
  head: string | undefined,
  subject: ToolContext,
  checkout: ToolContext,
): Promise<Base> {
  const commit = branchPoint(checkout.projectRoot, ref, head);
  const tip = resolveCommit(checkout.projectRoot, ref);
  const { findings, shipped } = await withRevision(checkout, commit, async (project) => {
    const past = checkout.forProject(project);
    const decided = applyDecisions(await gatherFindings(past), await past.need('studio.sql.ast'), past);
    return { findings: decided.findings, shipped: readMigrations(past) };
  });
  const latest =
    tip === commit ? shipped : await withRevision(checkout, tip, async (project) => readMigrations(project));
  const name = /^[0-9a-f]{40,}$/.test(ref) ? ref.slice(0, 12) : ref;
  const histories = { current: readMigrations(subject), shipped, latest, ref: name };
  const historyFindings = [migrationEdited, migrationDeleted, migrationBackdated].flatMap((rule) => rule(histories));
  return { ref: name, commit, findings, historyFindings };
}
