import { resolveTarget } from '@sbtools/postgres';
import type { Project, Tool } from '@sbtools/sdk';

/** Tools that are not pure, but that write nothing except derived files. */
const FILE_READERS = new Set(['studio-release-check', 'studio-access', 'studio-catalog', 'workflow-status', 'explain']);

const DATABASE_READERS = new Set([
  'migrate-status',
  'migrate-plan',
  'migrate-verify',
  'migrate-history',
  'migration-audit',
  'recover-list',
  'recover-inspect',
  'recover-rows',
  'recover-export',
]);

/** Whatever may write runs alone, and any tool may unless it is known not to. */
export function mustWaitItsTurn(tool: Tool, input: Record<string, unknown>, project: Project): boolean {
  // The embedded database takes one session at a time, and stands in for a local Supabase that is stopped.
  if (DATABASE_READERS.has(tool.id)) return resolveTarget(project).kind !== 'named';
  const isPreview = (tool.layer === 'generate' || tool.id === 'fix') && input.dryRun === true;
  return !(isPreview || tool.pure || (FILE_READERS.has(tool.id) && !input.live));
}
