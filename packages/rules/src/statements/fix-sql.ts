import type { Runner } from '@sbtools/runners';
import { generatedName, MAX_NAME_BYTES, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import type { ColumnDefinition, ConstraintDefinition, LockMode } from '@sbtools/sql/changes';
import type { BlockingWork } from './rule.js';

// The parts that fixes are made of.

const NEXT_MIGRATION = '-- Next migration';

/** Each stage must commit before the next begins. */
export const inStages = (...stages: (string | string[])[]): string =>
  stages
    .map((stage) => [stage].flat().join('\n'))
    .filter(Boolean)
    .join(`\n${NEXT_MIGRATION}\n`);

export const alter = (table: { schema: string; name: string }, action: string): string =>
  `alter table ${qualifiedName(table)} ${action};`;

export const columnList = (columns: readonly string[]): string => `(${columns.map(quoteIdent).join(', ')})`;

/** A name in PostgreSQL's own manner, short enough not to be cut. */
export function madeName(parts: readonly string[], suffix: string): string {
  const characters = [...parts.join('_')];
  while (Buffer.byteLength(`${characters.join('')}_${suffix}`) > MAX_NAME_BYTES) characters.pop();
  return `${characters.join('')}_${suffix}`;
}

export const backfill = (table: Table, column: string, value: string): string =>
  `-- sbt:backfill\nupdate ${qualifiedName(table)} set ${quoteIdent(column)} = ${value} where ${quoteIdent(column)} is null;`;

/** Three stages that make columns NOT NULL with no scan under the lock. */
export function notNullStages(table: Table, columns: readonly string[]): string[][] {
  const checks = columns.map((column) => ({
    column: quoteIdent(column),
    name: quoteIdent(madeName([table.name, column], 'present')),
  }));
  return [
    checks.map(({ column, name }) => alter(table, `add constraint ${name} check (${column} is not null) not valid`)),
    checks.map(({ name }) => alter(table, `validate constraint ${name}`)),
    checks.flatMap(({ column, name }) => [
      alter(table, `alter ${column} set not null`),
      alter(table, `drop constraint ${name}`),
    ]),
  ];
}

/** Adds a column with no value, then gives it its default and fills the old rows in batches. */
export function gradualColumnStages(
  table: Table,
  column: ColumnDefinition,
  type: string,
  value: string,
): (string | string[])[] {
  const name = quoteIdent(column.name);
  return [
    [
      alter(table, `add column ${name} ${type}${column.collation ? ` collate ${column.collation}` : ''}`),
      alter(table, `alter ${name} set default ${value}`),
    ],
    backfill(table, column.name, value),
    ...(column.notNull || column.serial || column.identity ? notNullStages(table, [column.name]) : []),
  ];
}

const SUFFIXES = {
  check: 'check',
  foreign_key: 'fkey',
  unique: 'key',
  primary_key: 'pkey',
  exclusion: 'excl',
} as const;

export function constraintName(
  table: Table,
  { name, type, columns, include = [], expression }: ConstraintDefinition,
): string {
  if (name !== undefined) return quoteIdent(name);
  const checked = new Set(expression?.columns?.map((column) => column.name));
  // PostgreSQL names a check after its column only if it has just one.
  const about =
    type === 'primary_key'
      ? []
      : type === 'check'
        ? checked.size === 1
          ? [...checked]
          : []
        : [...columns, ...include];
  for (let attempt = 0; ; attempt++) {
    const made = generatedName(table.name, about.join('_'), `${SUFFIXES[type]}${attempt || ''}`);
    if (![...table.constraints, ...table.indexes].some((each) => each.name === made)) return quoteIdent(made);
  }
}

/** Says where a lock that is still held was taken. */
export const alreadyLocked = ({ table, pendingWith }: BlockingWork, { title }: Runner): string =>
  pendingWith
    ? `${title} runs all pending files in one transaction, and ${pendingWith} locks ${table.id}. If they are deployed together, that lock is still held.`
    : `This transaction has already locked ${table.id}.`;

/** What a lock blocks, as the subject of a sentence. */
export const blocked = (lock: LockMode): string => (lock === 'AccessExclusive' ? 'Reads and writes' : 'Writes');
