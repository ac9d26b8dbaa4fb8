import { qualifiedName, type SchemaGraph } from '@sbtools/schema';

export interface TableName {
  schema: string;
  name: string;
}

/** What a step does that two snapshots cannot show: which table or column became which, and what happened to rows. */
export type StepEvent =
  | { kind: 'create' | 'drop'; table: TableName; column?: string }
  | { kind: 'renameTable'; table: TableName; to: TableName }
  | { kind: 'renameColumn'; table: TableName; column: string; to: string }
  | { kind: 'renameSchema'; schema: string; to: string }
  | { kind: 'renameOther'; undoSql: string }
  /** `columns` are those that an update assigns. */
  | { kind: 'write'; table: TableName; verb: 'insert' | 'update' | 'delete'; columns?: string[] }
  /** `what` completes "This step …". */
  | { kind: 'irreversible'; what: string };

export interface TableLineage {
  name: TableName;
  /** Its name at the start. Absent for a table that was made since. */
  original?: TableName;
  /** Each column's name at the start, where that is not its name now. Null for one that was made since. */
  columns: Map<string, string | null>;
  isDropped?: boolean;
}

export const originalColumn = (line: TableLineage, column: string): string | undefined =>
  line.original && (line.columns.has(column) ? (line.columns.get(column) ?? undefined) : column);

/** Follows tables and columns through renames, drops and reuses of their names. */
export class Lineage {
  private readonly lines = new Map<string, TableLineage>();

  constructor({ tables }: Pick<SchemaGraph, 'tables'>) {
    for (const { schema, name } of tables) this.of({ schema, name });
  }

  /** A table that is not known, such as one of the platform's, was there at the start. */
  of({ schema, name }: TableName): TableLineage {
    const table = { schema, name };
    return this.lines.get(qualifiedName(table)) ?? this.put({ name: table, original: table, columns: new Map() });
  }

  all(): TableLineage[] {
    return [...this.lines.values()];
  }

  follow(event: StepEvent): void {
    switch (event.kind) {
      case 'create':
        if (event.column === undefined) this.put({ name: event.table, columns: new Map() });
        else this.of(event.table).columns.set(event.column, null);
        break;
      case 'drop':
        if (event.column === undefined) this.take(event.table).isDropped = true;
        else this.of(event.table).columns.delete(event.column);
        break;
      case 'renameTable':
        this.move(event.table, event.to);
        break;
      case 'renameColumn': {
        const line = this.of(event.table);
        line.columns.set(event.to, originalColumn(line, event.column) ?? null);
        line.columns.delete(event.column);
        break;
      }
      case 'renameSchema':
        for (const { name } of this.all())
          if (name.schema === event.schema) this.move(name, { ...name, schema: event.to });
        break;
    }
  }

  private put(line: TableLineage): TableLineage {
    this.lines.set(qualifiedName(line.name), line);
    return line;
  }

  private take(table: TableName): TableLineage {
    const line = this.of(table);
    this.lines.delete(qualifiedName(table));
    return line;
  }

  private move(table: TableName, to: TableName): void {
    this.put(Object.assign(this.take(table), { name: to }));
  }
}
