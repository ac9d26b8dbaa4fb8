import { qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import type { Person } from './people.js';

export interface Relation {
  id: string;
  schema: string;
  name: string;
}

/** One person's row of a table. */
export interface Row {
  table: Relation;
  /** The SQL for each column that its INSERT names. Absent for a row that a migration had put there. */
  given?: ReadonlyMap<string, string>;
  /** Its INSERT names an identity column. */
  overridesIdentity?: boolean;
  /** What was stored, as text. */
  stored: ReadonlyMap<string, string | null>;
  /** The columns that pick it out. */
  key: string[];
  /** The columns that make it this person's: those that hold the id, or refer to a row that does. */
  ownerColumns: string[];
  /** The rows that its foreign keys refer to. */
  parents: { table: string; person: Person }[];
  /** It would give its owner more power than signing up does. */
  isPrivileged?: boolean;
}

export const literal = (text: string | null | undefined): string =>
  typeof text === 'string' ? quoteLiteral(text) : 'null';

export function insertOf({
  table,
  given = new Map(),
  overridesIdentity,
}: Pick<Row, 'table' | 'given' | 'overridesIdentity'>): string {
  if (given.size === 0) return `insert into ${qualifiedName(table)} default values`;
  const columns = [...given.keys()].map(quoteIdent).join(', ');
  const overriding = overridesIdentity ? ' overriding system value' : '';
  return `insert into ${qualifiedName(table)} (${columns})${overriding} values (${[...given.values()].join(', ')})`;
}

/** Compares as text, since some types have no equality. */
export function matching({ stored }: Row, columns: readonly string[]): string {
  const equals = (column: string): string => {
    const value = stored.get(column);
    return typeof value === 'string'
      ? `${quoteIdent(column)}::text = ${literal(value)}`
      : `${quoteIdent(column)} is null`;
  };
  return columns.map(equals).join(' and ') || 'true';
}
