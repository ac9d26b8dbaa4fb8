import type { SchemaGraph, Table } from '@sbtools/schema';
import { familyOf } from '@sbtools/sql/effects';
import type { Catalog } from '@sbtools/sql/fold';
import { Lineage, originalColumn, type StepEvent, type TableLineage } from '../../ledger/lineage.js';

interface Activity {
  /** When it was made, counted in events. */
  createdAt: number;
  lastWrite?: number;
  isFilled?: boolean;
  /** It may hold rows that were taken from another table. */
  hasCopies?: boolean;
  /** When each new column was added, unless it came with values. */
  emptySince: Map<string, number>;
  retyped: Set<string>;
}

/** What pending steps have done to a table by some point. What the target holds in it is looked up afterwards. */
export interface TableContents {
  line: TableLineage;
  mayBeFilled: boolean;
  mayHoldCopies: boolean;
}

/** Follows what the pending steps may have put in each table. */
export class PendingWrites {
  readonly lineage: Lineage;
  private readonly activities = new Map<TableLineage, Activity>();
  private clock = 0;
  /** The last time that something ran which can write anywhere. */
  private lastUnknownWrite = -1;
  private haveRowsBeenDeleted = false;

  constructor(graph: SchemaGraph) {
    this.lineage = new Lineage(graph);
  }

  follow(event: StepEvent): void {
    this.lineage.follow(event);
    if (event.kind === 'create' && event.column === undefined)
      this.activityOf(this.lineage.of(event.table)).createdAt = ++this.clock;
  }

  /** Partitions and their parents share rows. */
  write(catalog: Catalog, table: Table, effect: { fills: boolean; copies: boolean; removes: boolean }): void {
    const family = familyOf(table, catalog);
    for (let parent = parentOf(catalog, table); parent; parent = parentOf(catalog, parent)) family.push(parent);
    for (const member of family) {
      const activity = this.activityOf(this.lineage.of(member));
      activity.lastWrite = ++this.clock;
      activity.isFilled ||= effect.fills;
      activity.hasCopies ||= effect.copies;
    }
    // A delete can cascade to other tables.
    this.haveRowsBeenDeleted ||= effect.removes;
  }

  writeAnywhere(): void {
    this.lastUnknownWrite = ++this.clock;
  }

  addEmptyColumn(table: Table, column: string): void {
    this.activityOf(this.lineage.of(table)).emptySince.set(column, ++this.clock);
  }

  retype(table: Table, column: string): void {
    const line = this.lineage.of(table);
    this.activityOf(line).retyped.add(originalColumn(line, column) ?? '');
  }

  contentsOf(table: Table): TableContents {
    const line = this.lineage.of(table);
    const { createdAt, isFilled = false, hasCopies = false } = this.activityOf(line);
    return { line, mayBeFilled: isFilled || this.lastUnknownWrite > createdAt, mayHoldCopies: hasCopies };
  }

  /** A pending step added it, and nothing has been written to its table since. */
  isEmptyColumn(table: Table, column: string): boolean {
    const line = this.lineage.of(table);
    const { emptySince, lastWrite = -1 } = this.activityOf(line);
    const since = emptySince.get(column) ?? -1;
    return originalColumn(line, column) === undefined && since > Math.max(lastWrite, this.lastUnknownWrite);
  }

  /** Whether the table's rows are still those that the target holds now. */
  isUntouched(table: Table): boolean {
    const line = this.lineage.of(table);
    return (
      line.original !== undefined &&
      this.activityOf(line).lastWrite === undefined &&
      this.lastUnknownWrite < 0 &&
      !this.haveRowsBeenDeleted
    );
  }

  /** The target's name for a column whose values are as it holds them now. */
  targetColumn(table: Table, column: string): string | undefined {
    const line = this.lineage.of(table);
    const original = originalColumn(line, column);
    return original === undefined || this.activityOf(line).retyped.has(original) ? undefined : original;
  }

  private activityOf(line: TableLineage): Activity {
    const activity = this.activities.get(line) ?? { createdAt: 0, emptySince: new Map(), retyped: new Set() };
    this.activities.set(line, activity);
    return activity;
  }
}

const parentOf = (catalog: Catalog, { partitionOf, inherits }: Table): Table | undefined =>
  catalog.table(partitionOf?.table ?? inherits?.[0] ?? '');
