import { type Audit, granteesOf } from '@sbtools/access';
import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { listed } from '@sbtools/sdk/wording';
import { type Fix, migration } from './remedies.js';

/** Takes a command on some columns away from the API roles. They keep it on the others that they have. */
export function withholdColumns(
  table: Table,
  command: 'select' | 'insert' | 'update',
  columns: readonly string[],
  audit: Audit,
): Fix {
  const { from, callers } = granteesOf(audit, table, [command]);
  const name = qualifiedName(table);
  const grants = callers.flatMap(({ role, privileges }) => {
    const held = privileges.onRelation(table, command)?.columns;
    const kept = table.columns.filter(
      (each) =>
        !columns.includes(each.name) &&
        (command === 'select' || !each.generated) &&
        (held?.includes(each.name) ?? true),
    );
    return kept.length > 0
      ? `grant ${command} (${kept.map((each) => quoteIdent(each.name)).join(', ')}) on ${name} to ${quoteIdent(role)};`
      : [];
  });
  return migration(
    `Grant ${command.toUpperCase()} on every column but ${listed(columns)}`,
    [`revoke ${command} on ${name} from ${from};`, ...grants].join('\n'),
  );
}

/** Every column of the table that some finding says to withhold, so that one fix does not grant what another revokes. */
export function trustedColumns(table: Table, command: 'insert' | 'update', audit: Audit): string[] {
  const { exposures } = audit;
  const flaws = [...exposures.escalations, ...exposures.promotions]
    .map(({ flaw }) => flaw)
    .filter((flaw) => flaw.table === table.id && flaw.command === command && flaw.through === 'policy');
  const { links } = audit.shapeOf(table);
  const privileged = command === 'update' ? exposures.privilegedColumns.filter((each) => each.table === table.id) : [];
  // Whoever may not change what a row grants may not move it to another tenant or user either.
  const moving =
    command === 'update' && flaws.length > 0
      ? [...links.values()].filter(({ kind, isCompared }) => kind !== 'key' && isCompared)
      : [];
  const named = new Set([
    ...flaws.flatMap(({ column, others }) => [column, ...others]),
    ...[...privileged, ...moving].map(({ column }) => column),
  ]);
  return table.columns
    .map(({ name }) => name)
    .filter((name) => named.has(name) && (command === 'update' || !links.has(name)));
}
