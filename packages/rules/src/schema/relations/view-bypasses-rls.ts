import { type Audit, type Exposure, granteesOf, revokeAll, sensitivityOf } from '@sbtools/access';
import { qualifiedName, type View } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { deedsOf, summaryOf } from '../exposure-report.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const viewBypassesRls: Rule = defineRule({
  code: 'VIEW_BYPASSES_RLS',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) => audit.graph.views.flatMap((view) => (view.materialized ? [] : (reportOn(view, audit) ?? []))),
});

/** Some harmless columns of each user's profile, which is often what such a view is for. */
function isDirectory({ table: id, command, columns = ['*'] }: Exposure, audit: Audit): boolean {
  const table = audit.index.table(id);
  if (!table || command !== 'select' || columns.includes('*') || !audit.shapeOf(table).isPerUser) return false;
  const shown = table.columns.filter(({ name }) => columns.includes(name));
  return shown.length < table.columns.length && !shown.some(sensitivityOf);
}

function reportOn(view: View, audit: Audit): Report | undefined {
  const found = audit.exposures.bypasses[view.id] ?? [];
  const isServed = audit.index.serves(view.schema);
  const isInvoker = view.options?.security_invoker === 'true';
  if (!isInvoker && found.some(({ table }) => table === 'auth.users')) return undefined;
  const lost =
    view.changedAt && audit.notes.find((note) => note.kind === 'security-invoker-lost' && note.objectId === view.id);
  const at = lost && { file: lost.file, line: lost.line, column: lost.column, endLine: lost.endLine };
  const fix = isInvoker
    ? migration(
        'Revoke the view from the API',
        revokeAll(view, granteesOf(audit, view)),
        'unsafe',
        'Check the caller in what it reads, or:',
      )
    : migration(
        "Run the view with its caller's rights",
        `alter view ${qualifiedName(view)} set (security_invoker = true);`,
      );
  if (found.length > 0) {
    const { who, ...summary } = summaryOf(found, audit);
    const rights = isInvoker ? "reads a view or function that has its owner's rights" : "has its owner's rights";
    return {
      object: view,
      at,
      ...summary,
      ...fix,
      severity: isServed && !found.every((each) => isDirectory(each, audit)) ? 'error' : 'warning',
      message: `${who} can ${deedsOf(found)} through ${view.id}, which ${rights}, whoever they belong to.${lost ? ' Replacing the view cleared its security_invoker.' : ''}`,
    };
  }
  const isOverProtected = view.dependsOn?.some(({ id }) => audit.index.table(id)?.rlsEnabled);
  if (isInvoker || !isOverProtected || !isServed || granteesOf(audit, view).callers.length === 0) return undefined;
  return {
    object: view,
    at,
    fix: fix.fix,
    severity: 'warning',
    category: 'hardening',
    message: `${view.id} has its owner's rights, so only its own filter, and no policy, limits the rows that it gives.`,
  };
}
