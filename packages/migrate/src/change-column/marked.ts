import { quoteIdent, type SchemaGraph, type Table } from '@sbtools/schema';
import { NAME } from '../diff/sql-text.js';
import { convert, isPlainCast } from './conversion.js';
import type { ColumnChange } from './model.js';

export const markerOf = (index: number): string => `sbt_changing_column_${index}`;

const MENTION = new RegExp(`((?:${NAME}\\.)?)\\bsbt_changing_column_(\\d+)`, 'g');

/**
 * The schema as PostgreSQL prints it once some old columns are renamed to markers. A marker then stands exactly where a
 * definition uses its column, which no search for the column's own name could tell.
 */
export class MarkedSchema {
  constructor(
    readonly graph: SchemaGraph,
    private readonly changes: readonly ColumnChange[],
  ) {}

  table({ id }: Table): Table | undefined {
    return this.graph.tables.find((table) => table.id === id);
  }

  isMarked(sql: string): boolean {
    return sql.search(MENTION) >= 0;
  }

  newNameOf(column: string): string {
    return this.changes.find((_change, index) => markerOf(index) === column)?.name ?? column;
  }

  /** The SQL on the new columns. */
  renamed(sql: string, nameOf = (change: ColumnChange): string => change.name): string {
    return sql.replace(
      MENTION,
      (_, qualifier, index) => qualifier + quoteIdent(nameOf(this.changes[index] as ColumnChange)),
    );
  }

  /** The same, but where a conversion changes what values mean, the SQL gets the old value back by its reverse. */
  sameMeaning(sql: string): string {
    return sql.replace(MENTION, (mention, _qualifier, index) => {
      const { backward, type, old } = this.changes[index] as ColumnChange;
      const column = this.renamed(mention);
      return backward && !isPlainCast(backward, type, old.type) ? `(${convert(backward, column)})` : column;
    });
  }
}
