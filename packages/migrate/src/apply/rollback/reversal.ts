import { qualifiedName, quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { Lineage, originalColumn, type StepEvent, type TableLineage, type TableName } from '../../ledger/lineage.js';
import type { MigrationStepRow } from '../../ledger/steps.js';
import type { DataLoss } from '../../recovery/index.js';
import type { ColumnNames } from '../../recovery/refill.js';

/** Kept data to put back, with the names that its table and column had before the migration. */
export interface Refill {
  artifact: string;
  kind: DataLoss['kind'];
  table: TableName;
  column?: string;
  /** From the artifact's names for columns to those before the migration. */
  names: ColumnNames;
}

/** What a migration's recorded steps say about undoing it. */
export interface Reversal {
  /** The tables and columns that it made, under their present names. */
  additions: (DataLoss & { kind: 'dropTable' | 'dropColumn' })[];
  /** Whether an addition can have taken a name that is needed again. */
  reusesNames: boolean;
  /** In the order to run. One of an object that is gone since may fail. */
  renames: string[];
  /** In the order to run. */
  refills: Refill[];
  /** Changes to rows and beyond the schema, each with its line. */
  irreversible: string[];
  /** The tables that it left. */
  tables: TableLineage[];
}

function renameBack(event: StepEvent): string | undefined {
  switch (event.kind) {
    case 'renameTable': {
      const { table, to } = event;
      const back =
        table.schema === to.schema ? `rename to ${quoteIdent(table.name)}` : `set schema ${quoteIdent(table.schema)}`;
      return `alter table ${qualifiedName(to)} ${back}`;
    }
    case 'renameColumn':
      return `alter table ${qualifiedName(event.table)} rename ${quoteIdent(event.to)} to ${quoteIdent(event.column)}`;
    case 'renameSchema':
      return `alter schema ${quoteIdent(event.to)} rename to ${quoteIdent(event.schema)}`;
    default:
      return event.kind === 'renameOther' ? event.undoSql : undefined;
  }
}

/** Rows of a table, or values of a column, that the migration made itself go when that does. */
function lastingEffect(event: StepEvent, lineage: Lineage): string | undefined {
  if (event.kind !== 'write') return event.kind === 'irreversible' ? event.what : undefined;
  const line = lineage.of(event.table);
  if (!line.original || event.columns?.every((column) => originalColumn(line, column) === undefined)) return undefined;
  const verb = { insert: 'inserts rows into', update: 'updates rows of', delete: 'deletes rows from' }[event.verb];
  return `${verb} ${qualifiedName(event.table)}`;
}

function refillOf(artifact: string, loss: DataLoss, lineage: Lineage): Refill | undefined {
  const keptAs = { schema: loss.schema, name: loss.table };
  if (loss.kind === 'dropSequence') return { artifact, kind: loss.kind, table: keptAs, names: () => undefined };
  const line = lineage.of(keptAs);
  const column = 'column' in loss ? originalColumn(line, loss.column) : undefined;
  if (!line.original || ('column' in loss && column === undefined)) return undefined;
  const asKept = { ...line, columns: new Map(line.columns) };
  return { artifact, kind: loss.kind, table: line.original, column, names: ({ name }) => originalColumn(asKept, name) };
}

function additionsOf({ name: { schema, name: table }, original, columns }: TableLineage): Reversal['additions'] {
  if (!original) return [{ kind: 'dropTable', schema, table }];
  return [...columns].flatMap(([column, was]) =>
    was === null ? [{ kind: 'dropColumn' as const, schema, table, column }] : [],
  );
}

export function reversalOf(before: SchemaGraph, steps: readonly MigrationStepRow[]): Reversal {
  const lineage = new Lineage(before);
  const renames: { sql: string; line?: TableLineage }[] = [];
  const [refills, irreversible]: [Refill[], string[]] = [[], []];
  let reusesNames = false;
  for (const { undo, line: lineNumber } of steps) {
    for (const { name, loss } of undo?.artifacts ?? []) {
      const refill = refillOf(name, loss, lineage);
      if (refill) refills.unshift(refill);
    }
    for (const event of undo?.events ?? []) {
      const effect = lastingEffect(event, lineage);
      if (effect) irreversible.push(`line ${lineNumber} ${effect}`);
      const sql = renameBack(event);
      const line = sql !== undefined && 'table' in event ? lineage.of(event.table) : undefined;
      const isOfAddition =
        line && (event.kind === 'renameColumn' ? originalColumn(line, event.column) : line.original) === undefined;
      if (sql !== undefined && !isOfAddition) renames.unshift({ sql, line });
      reusesNames ||= sql !== undefined || event.kind === 'drop';
      lineage.follow(event);
    }
  }
  return {
    additions: lineage.all().flatMap(additionsOf),
    reusesNames,
    renames: renames.filter(({ line }) => !line?.isDropped).map(({ sql }) => sql),
    refills,
    irreversible,
    tables: lineage.all(),
  };
}
