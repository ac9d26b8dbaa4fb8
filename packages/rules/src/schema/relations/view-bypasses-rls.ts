import type { Audit, Evaluator } from '@sbtools/access';
import { granteesOf, isBoundToHidden, isOpen, reachThrough, revokeAll, whoIs } from '@sbtools/access';
import { qualifiedName, type View } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const viewBypassesRls: Rule = defineRule({
  code: 'VIEW_BYPASSES_RLS',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.views.flatMap((view): Report[] => {
      if (view.materialized) return [];
      if (view.options?.security_invoker === 'true') return throughHidden(view, audit);
      const grantees = granteesOf(audit, view);
      const reached = grantees.callers.map((caller) => ({
        caller,
        tables: [...new Set([...readThrough(view, caller), ...writtenThrough(view, caller)])],
      }));
      const leaking = reached.filter(({ tables }) => tables.length > 0);
      const tables = [...new Set(leaking.flatMap((each) => each.tables))];
      const fix = `alter view ${qualifiedName(view)} set (security_invoker = true);`;
      const at =
        view.changedAt &&
        audit.notes.find((note) => note.kind === 'security-invoker-lost' && note.objectId === view.id);
      const place = at && { file: at.file, line: at.line, column: at.column, endLine: at.endLine };
      if (tables.includes('auth.users')) return [];
      if (leaking.length > 0) {
        return [
          {
            object: view,
            at: place,
            fix,
            severity: audit.world.serves(view.schema) ? 'error' : 'warning',
            message: `${whoIs(leaking.map(({ caller }) => caller))} can reach other people's rows of ${listed(tables)} through ${view.id}, which has its owner's rights.${at ? ' Replacing the view cleared its security_invoker.' : ''}`,
          },
        ];
      }
      const isOverProtected = view.dependsOn?.some(({ id }) => audit.world.table(id)?.rlsEnabled);
      if (grantees.callers.length === 0 || !isOverProtected || !audit.world.serves(view.schema)) return [];
      return [
        {
          object: view,
          at: place,
          fix,
          severity: 'warning',
          category: 'hardening',
          message: `${view.id} has its owner's rights, so only its own filter, and no policy, limits the rows that it gives.`,
        },
      ];
    }),
});

/** A `security_invoker` view is only as safe as the views and functions that it reads. */
function throughHidden(view: View, audit: Audit): Report[] {
  const leaking = audit.callers.filter(
    (caller) => isBoundToHidden(view, caller) && readThrough(view, caller).length > 0,
  );
  if (leaking.length === 0) return [];
  const tables = [...new Set(leaking.flatMap((caller) => readThrough(view, caller)))];
  return [
    {
      object: view,
      severity: audit.world.serves(view.schema) ? 'error' : 'warning',
      message: `${whoIs(leaking)} can reach other people's rows of ${listed(tables)} through ${view.id}, which reads a view or function that has its owner's rights.`,
      fix: `-- Check the caller in what it reads, or:\n${revokeAll(view, granteesOf(audit, view))}`,
    },
  ];
}

const readThrough = (view: View, caller: Evaluator): string[] =>
  caller.privileges.onRelation(view, 'select') ? reachThrough(view, caller).touches.map(({ table }) => table) : [];

/** A simple view can be written through, so a table that is public to read may not be safe behind it. */
function writtenThrough(view: View, caller: Evaluator): string[] {
  const query = caller.world.reader.query(view.definition);
  const [source, second] = query && 'from' in query && !query.reshapes ? query.from : [];
  const table =
    source?.table === undefined || second
      ? undefined
      : caller.world.find({ name: source.table, schema: source.schema });
  if (!table || 'definition' in table || !isOpen(reachThrough(view, caller).truth)) return [];
  const gains = (['update', 'delete'] as const).some(
    (command) => caller.privileges.onRelation(view, command) && !isOpen(caller.directTruth(table, command)),
  );
  return gains ? [table.id] : [];
}
