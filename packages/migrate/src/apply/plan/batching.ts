import type { Table } from '@sbtools/schema';
import type { ChangeOf, Name } from '@sbtools/sql/changes';
import { familyOf, wordsOf } from '@sbtools/sql/effects';
import type { Catalog } from '@sbtools/sql/fold';
import type { MigrationStatement } from '../migration.js';
import { sameTransactionBefore } from '../run/session-state.js';
import { calledIn, nameAt, tablesBehind } from './hidden-deletes.js';

// When batches would not give what the one statement gives. Each reason completes "… because".

type Update = ChangeOf<'data'>;

/** The table, and those that share its rows. */
function sharingRows(table: Table, catalog: Catalog): Set<string> {
  const parent = catalog.table(table.partitionOf?.table ?? table.inherits?.[0] ?? '');
  return parent ? sharingRows(parent, catalog) : new Set(familyOf(table, catalog).map(({ id }) => id));
}

function relationsIn(body: string): Name[] {
  const words = wordsOf(body);
  return words.flatMap((word, at) =>
    ['from', 'join', 'update', 'into', 'only'].includes(word) ? nameAt(words, at + 1) : [],
  );
}

/** Whether a statement that names its own table twice uses an assigned column only as its own row's. */
function readsOnlyOtherColumns(sql: string, { alias, columns = [] }: Update, table: Table): boolean {
  const words = wordsOf(sql);
  const aliases = words.flatMap((word, at) =>
    word === table.name && words[at + 1] !== '.' && at > words.indexOf('set')
      ? (words[at + (words[at + 1] === 'as' ? 2 : 1)] ?? [])
      : [],
  );
  const usesWholeRow = aliases.some(
    (name) => words.filter((word, at) => word === name && words[at + 1] !== '.').length > 1,
  );
  let depth = 0;
  for (const [at, word] of words.entries()) {
    depth += Number(word === '(') - Number(word === ')');
    if (word === '*' && ['select', '.', ','].includes(words[at - 1] ?? '')) return false;
    if (!columns.includes(word)) continue;
    const qualifier = words[at - 1] === '.' ? words[at - 2] : undefined;
    const isOwnRow =
      depth === 0 ? [undefined, alias ?? table.name].includes(qualifier) : alias !== undefined && qualifier === alias;
    if (!isOwnRow) return false;
  }
  return !usesWholeRow && !table.columns.some(({ generated }) => generated);
}

function hasStableKey({ constraints, indexes, columns }: Table, assigned: readonly string[]): boolean {
  const usable = new Set(columns.filter((column) => !column.nullable && !column.generated).map(({ name }) => name));
  const keys = [
    ...constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
    ...indexes.filter(({ unique, invalid, predicate }) => unique && !invalid && !predicate),
  ];
  return keys.some((key) => key.columns.every((column) => usable.has(column) && !assigned.includes(column)));
}

/** Takes the catalog as it is before the update. */
export function batchingObstacle(update: Update, sql: string, catalog: Catalog): string | undefined {
  const table = catalog.table(update.table);
  if (!table) return undefined;
  const assigned = update.columns ?? [];
  if (!hasStableKey(table, assigned)) return `${table.id} has no key that the update leaves alone`;
  const isDeferrable = table.constraints.some(
    ({ type, definition, columns }) =>
      type !== 'foreign_key' && /\bDEFERRABLE\b/.test(definition) && columns.some((name) => assigned.includes(name)),
  );
  if (isDeferrable) return 'it changes a deferrable key, which may hold only once every row is done';

  const family = sharingRows(table, catalog);
  const reaches = (names: readonly Name[]): boolean => tablesBehind(names, catalog).some(({ id }) => family.has(id));
  const triggers = [...family]
    .flatMap((id) => catalog.triggers(id))
    .filter(({ events, firing }) => events.includes('UPDATE') && firing !== 'disabled');
  for (const trigger of triggers) {
    if (trigger.level === 'statement') return `the trigger ${trigger.name} would fire for each batch`;
    const routines = calledIn([catalog.function(trigger.function) ?? []].flat(), catalog);
    if (routines.some(({ body }) => reaches(relationsIn(body))))
      return `the trigger ${trigger.name} reads or writes ${table.id} itself`;
  }
  const reader = calledIn(update.uses.calls?.flatMap((call) => catalog.functions(call)) ?? [], catalog).find(
    ({ body }) => reaches(relationsIn(body)) || /\bexecute\b/i.test(body),
  );
  if (reader) return `${reader.name}() can read ${table.id}, and would see the earlier batches`;

  const read = (update.uses.relations ?? []).filter((name) => reaches([name]));
  const isDirect = read.every((name) => catalog.table(name)?.id === table.id);
  const isSafe = read.length === 0 || (isDirect && triggers.length === 0 && readsOnlyOtherColumns(sql, update, table));
  return isSafe ? undefined : `it reads ${table.id}, and a batch would see what the earlier ones wrote`;
}

/** What an earlier step has set up for the transaction, and sbt cannot set up again for each batch. */
export function transactionObstacle(steps: readonly MigrationStatement[], position: number): string | undefined {
  for (const { changes, sql, line } of sameTransactionBefore(steps, position)) {
    const [first] = changes;
    if (first?.kind === 'transaction' && first.action === 'begin')
      return `it is inside the transaction that line ${line} begins`;
    if (first?.kind === 'lock') return `the lock of line ${line} would end with the first commit`;
    if (
      changes.some(
        (change) => change.kind === 'createTable' && (change.dropOnCommit || /\bon\s+commit\s+delete\b/i.test(sql)),
      )
    )
      return `the temporary table of line ${line} would not survive the first commit`;
    const isBlock = first?.kind === 'do' && /\bset\s+local\b|\bset_config\s*\([^;]*\btrue\s*\)/i.test(sql);
    if (isBlock || /^set\s+transaction\b/i.test(sql))
      return `the setting of line ${line} would end with the first commit`;
  }
  return undefined;
}
