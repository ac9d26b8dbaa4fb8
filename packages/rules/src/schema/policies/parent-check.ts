import type { Audit } from '@sbtools/access';
import { createPolicySql, qualifiedName, quoteIdent, type Table, truncateName } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import { referencesOf } from '@sbtools/sql/code';
import { advice, type Fix, migration } from '../remedies.js';

/** A restrictive policy that lets a row be written only under a parent that the caller can see. */
export function requireVisibleParent(table: Table, column: string, commands: readonly Command[], audit: Audit): Fix {
  const { index, exposures } = audit;
  const link = audit.shapeOf(table).links.get(column);
  const parent = link?.kind === 'parent' ? link.target : undefined;
  const policies = parent ? index.policiesFor(parent.table.id, 'authenticated', 'select') : [];
  const isOpen = policies.some(({ id }) =>
    exposures.policies[id]?.some((each) => each.command === 'select' && each.extent !== 'marked'),
  );
  const loops = policies.some((policy) =>
    index.clausesOf(policy).some((clause) => referencesOf(clause).relations.some((name) => index.find(name) === table)),
  );
  if (!parent?.table.rlsEnabled || parent.table === table || policies.length === 0 || isOpen || loops)
    return advice(`Have the policy's WITH CHECK require that ${quoteIdent(column)} is one of the caller's own`);
  const own = `${quoteIdent(table.name)}.${quoteIdent(column)}`;
  const isVisible = `exists (select from ${qualifiedName(parent.table)} parent where parent.${quoteIdent(parent.column)} = ${own})`;
  const sqlFor = (command: Command): string =>
    createPolicySql(
      {
        schema: table.schema,
        table: table.name,
        name: truncateName(`sbt_${command}_visible_${column}`),
        permissive: false,
        command: command === 'insert' ? 'INSERT' : 'UPDATE',
        roles: audit.callers.map(({ role }) => role),
        using: command === 'update' ? 'true' : undefined,
        withCheck: link?.isNullable ? `${own} is null or ${isVisible}` : isVisible,
      },
      'lower',
    );
  return migration(
    `Require that the caller can see the row of ${parent.table.id}`,
    commands.map((command) => `${sqlFor(command)};`).join('\n'),
  );
}
