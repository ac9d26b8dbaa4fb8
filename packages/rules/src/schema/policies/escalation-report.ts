import { type Audit, type Escalation, rankOf } from '@sbtools/access';
import { quoteIdent } from '@sbtools/schema';
import { trustedColumns, withholdColumns } from '../column-grants.js';
import { objectNamed, sentence } from '../exposure-report.js';
import { advice, type Fix } from '../remedies.js';
import type { Report } from '../rule.js';
import { requireVisibleParent } from './parent-check.js';

/** What is the same in the report of any way in of several steps. Its object is the column that is believed. */
export function escalationReport(
  escalation: Escalation,
  who: Parameters<typeof rankOf>[0],
  audit: Audit,
): Omit<Report, 'message'> {
  const { flaw, harms, steps } = escalation;
  const source = objectNamed(flaw.objectId, audit);
  const table = audit.index.table(flaw.table);
  const isOwned = (id: string): boolean => {
    const each = audit.index.table(id);
    return !each || audit.shapeOf(each).links.size > 0;
  };
  // Reading a table that is nobody's, such as paid content, takes nothing from another user.
  const isSerious = harms.some((harm) => !harm.isMinor && (harm.command !== 'select' || isOwned(harm.table)));
  return {
    object: { ...table, id: flaw.column === '' ? flaw.table : `${flaw.table}.${flaw.column}` },
    at: source?.definedAt ?? source?.origin,
    variant: flaw.command,
    severity:
      isSerious && (flaw.through === 'sign-up' || audit.index.serves(source?.schema ?? '')) ? 'error' : 'warning',
    steps: steps.map(sentence),
    harm: rankOf(who, harms, audit),
    ...(who === 'member' && flaw.command === 'insert'
      ? advice('Let only a higher role add such rows, or have WITH CHECK limit the role that they give')
      : fixOf(escalation, audit)),
  };
}

function fixOf({ flaw }: Escalation, audit: Audit): Fix {
  const { through, command, column, objectId } = flaw;
  const table = audit.index.table(flaw.table);
  if (through === 'read')
    return table && objectId === table.id
      ? withholdColumns(table, 'select', [column], audit)
      : advice(`Leave ${quoteIdent(column)} out of what ${objectId} gives`);
  if (command === 'delete') return advice('Let only a higher role remove members, and nobody the owner');
  if (through !== 'policy' || !table || command === 'select')
    return advice(`Have ${objectId} check ${quoteIdent(column)}, or give it a value that the caller cannot choose`);
  const isLink = audit.shapeOf(table).links.has(column);
  const isRequired = table.columns.some((each) => each.name === column && !each.nullable && each.default === undefined);
  if (command === 'update' || (!isLink && !isRequired))
    return withholdColumns(table, command, trustedColumns(table, command, audit), audit);
  return isLink
    ? requireVisibleParent(table, column, [command], audit)
    : advice(`Have the policy's WITH CHECK fix the value of ${quoteIdent(column)}`);
}

/** Two roles, or two policies, that make the same column writable are one finding. */
export const distinct = (escalations: readonly Escalation[]): Escalation[] =>
  escalations.filter(
    ({ flaw }, at) =>
      escalations.findIndex(
        ({ flaw: { table, column, command } }) =>
          table === flaw.table && column === flaw.column && command === flaw.command,
      ) === at,
  );
