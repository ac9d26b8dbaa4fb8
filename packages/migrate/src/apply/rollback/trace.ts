import { qualifiedName, type SchemaGraph } from '@sbtools/schema';
import { namesIn } from '../../diff/index.js';
import type { StepEvent, TableName } from '../../ledger/lineage.js';
import type { MigrationStepRow } from '../../ledger/steps.js';
import { type Assignment, assignmentIn, type Copy, conversionsIn, copyIn } from './read-statement.js';

/** One statement that gave a column values. Without `assignment`, its SQL could not be read. */
export interface Stage {
  assignment?: Assignment;
  /** The table's name at that time. */
  tableName: string;
  /** The columns that the statement's names may stand for. */
  inputs: Map<string, ColumnTrace>;
  /** The other tables that it names. */
  tables: TableTrace[];
}

export interface ColumnTrace {
  name: string;
  /** Its name before the last migration. Absent if that added it. */
  original?: string;
  isAdded: boolean;
  isDropped?: boolean;
  /** What the last migration first kept of it. */
  artifact?: string;
  /** The last migration's changes of its type. */
  conversions: Stage[];
  /** For an added column, all that gave it values. */
  stages: Stage[];
}

export interface Fill extends Pick<Copy, 'verbatim'> {
  sources: TableTrace[];
  names: Set<string>;
  rowCount?: number;
}

export class TableTrace {
  readonly columns = new Map<string, ColumnTrace>();
  readonly droppedColumns: ColumnTrace[] = [];
  readonly fills: Fill[] = [];
  /** Its name before the last migration. Absent if that created it. */
  original?: TableName;
  isDropped = false;
  isEmptied = false;
  /** Its rows were updated or deleted, or its columns altered, so it is no plain copy. */
  isAltered = false;

  constructor(
    public name: TableName,
    readonly isAdded: boolean,
  ) {
    if (!isAdded) this.original = name;
  }

  /** A column that no step has mentioned yet was there from the start. */
  column(name: string): ColumnTrace {
    const column = this.columns.get(name) ?? { name, original: name, isAdded: false, conversions: [], stages: [] };
    this.columns.set(name, column);
    return column;
  }
}

/** Follows where the values of tables and columns went, through the recorded steps of consecutive migrations. */
export class Trace {
  private readonly live = new Map<string, TableTrace>();
  private dropped: TableTrace[] = [];

  constructor({ tables }: Pick<SchemaGraph, 'tables'>) {
    for (const table of tables) this.table(table);
  }

  get tables(): TableTrace[] {
    return [...this.live.values(), ...this.dropped];
  }

  followMigration(steps: readonly MigrationStepRow[]): void {
    for (const table of this.dropped) table.original = undefined;
    this.dropped = [];
    for (const table of this.live.values()) {
      Object.assign(table, { original: table.name, isEmptied: false });
      for (const column of table.droppedColumns.splice(0)) column.original = undefined;
      for (const column of table.columns.values()) {
        Object.assign(column, { original: column.name, artifact: undefined, conversions: [] });
      }
    }
    for (const step of steps) this.follow(step);
  }

  private table({ schema, name }: TableName): TableTrace {
    return this.live.get(qualifiedName({ schema, name })) ?? this.put(new TableTrace({ schema, name }, false));
  }

  private put(table: TableTrace): TableTrace {
    this.live.set(qualifiedName(table.name), table);
    return table;
  }

  private follow({ sql, undo: { artifacts = [], events = [], rowCount } = {} }: MigrationStepRow): void {
    const names = namesIn(sql);
    const named = [...this.live.values()].filter(({ name }) => sql.endsWith('…') || names.has(name.name));
    const stageOf = (table: TableTrace, assignment: Assignment | undefined): Stage => {
      const inputs = assignment ? namesIn([assignment.expression, assignment.from, assignment.where].join(' ')) : names;
      const tables = named.filter((other) => other !== table);
      return {
        assignment,
        tableName: table.name.name,
        inputs: new Map([...inputs].map((name) => [name, table.column(name)])),
        tables,
      };
    };
    const converted = new Set<ColumnTrace>();
    const convert = (table: TableTrace, name: string, assignment: Assignment | undefined): void => {
      const stage = stageOf(table, assignment);
      table.column(name).conversions.push(stage);
      table.column(name).stages.push(stage);
      converted.add(table.column(name));
      table.isAltered = true;
    };
    for (const conversion of conversionsIn(sql))
      for (const table of named)
        if (table.name.name === conversion.table) convert(table, conversion.column, conversion);
    for (const { name, loss } of artifacts) {
      if (loss.kind === 'dropSequence') continue;
      const table = this.table({ schema: loss.schema, name: loss.table });
      if (loss.kind === 'truncate') table.isEmptied = true;
      if (!('column' in loss)) continue;
      table.column(loss.column).artifact ??= name;
      if (loss.kind === 'narrowColumn' && !converted.has(table.column(loss.column)))
        convert(table, loss.column, undefined);
    }

    const copy = copyIn(sql);
    const filled = new Set<TableTrace>();
    for (const event of events) {
      if (event.kind !== 'write') {
        this.followDefinition(event);
        continue;
      }
      const table = this.table(event.table);
      if (event.verb === 'insert') filled.add(table);
      else table.isAltered = true;
      for (const name of event.columns ?? [])
        if (table.column(name).isAdded) table.column(name).stages.push(stageOf(table, assignmentIn(sql, name)));
    }
    if (copy && filled.size === 0) {
      // A temporary table leaves no event.
      const target = [...this.live.values()].findLast(({ name, isAdded }) => isAdded && name.name === copy.target);
      filled.add(target ?? this.put(new TableTrace({ schema: 'pg_temp', name: copy.target }, true)));
    }
    for (const table of filled) {
      const sources = named.filter(
        (other) => other !== table && (!copy?.verbatim || other.name.name === copy.verbatim.source),
      );
      table.fills.push({
        sources,
        names: sql.includes('*') ? new Set() : names,
        verbatim: copy?.verbatim,
        rowCount: copy && rowCount,
      });
    }
  }

  private followDefinition(event: StepEvent): void {
    if (event.kind === 'renameSchema') {
      for (const table of [...this.live.values()])
        if (table.name.schema === event.schema)
          this.followDefinition({ kind: 'renameTable', table: table.name, to: { ...table.name, schema: event.to } });
    }
    if (!('table' in event)) return;
    if (event.kind === 'create' && event.column === undefined) {
      this.put(new TableTrace(event.table, true));
      return;
    }
    const table = this.table(event.table);
    if (event.kind === 'renameTable' || (event.kind === 'drop' && event.column === undefined)) {
      this.live.delete(qualifiedName(table.name));
      if (event.kind === 'renameTable') this.put(Object.assign(table, { name: event.to }));
      else this.dropped.push(Object.assign(table, { isDropped: true }));
    } else if (event.kind === 'create' && event.column !== undefined) {
      table.columns.set(event.column, { name: event.column, isAdded: true, conversions: [], stages: [] });
    } else if ((event.kind === 'drop' || event.kind === 'renameColumn') && event.column !== undefined) {
      const column = table.column(event.column);
      table.columns.delete(event.column);
      table.isAltered = true;
      if (event.kind === 'drop') table.droppedColumns.push(Object.assign(column, { isDropped: true }));
      if (event.kind === 'renameColumn') table.columns.set(event.to, Object.assign(column, { name: event.to }));
    }
  }
}
