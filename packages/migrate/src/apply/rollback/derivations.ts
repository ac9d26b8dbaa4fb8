import { type Column, objectId, parseTypeName, type SchemaGraph, type Table } from '@sbtools/schema';
import { conversionLoss } from '@sbtools/sql/types';
import type { TableName } from '../../ledger/lineage.js';
import type { ColumnTrace, Fill, Stage, TableTrace, Trace } from './trace.js';

// A rollback brings back what a migration replaced. If the application has written to the replacement since, the kept
// data is out of date. A derivation says what replaced what.

export interface OldColumn {
  trace: ColumnTrace;
  definition: Column;
}

/** A column whose values were computed from old ones: by a change of type, or by an UPDATE of a new column. */
export interface ColumnDerivation {
  kind: 'column';
  /** The table's name after the migration, and before it. */
  table: TableName;
  original: TableName;
  target: ColumnTrace;
  /** The columns of the table by their names after the migration, for those that were there before it. */
  originalNames: Map<string, string>;
  sources: OldColumn[];
  stages: Stage[];
  /** The one old column that can take a later value of the target. */
  carrier?: OldColumn;
}

/** A new table that took over the rows, or the name, of an old one. */
export interface TableDerivation {
  kind: 'table';
  table: TableName;
  /** What the old rows are in. */
  sourceId: string;
  /** How many rows the migration put in it, if that is known. */
  rowCount?: number;
  /** The old table, if the new one is a plain copy of it under its name. Today's rows then go back into it. */
  rebuilt?: Table;
}

export type Derivation = ColumnDerivation | TableDerivation;

/** Two new tables can be filled from each other. */
const MAX_COPIES = 10;

const idOf = ({ schema, name }: TableName): string => objectId(schema, name);
const tableIn = (graph: SchemaGraph, name: TableName | undefined): Table | undefined =>
  graph.tables.find(({ id }) => name && id === idOf(name));

/** A copy, since the trace goes on to follow later migrations. */
function frozen(derivation: ColumnDerivation): ColumnDerivation {
  const copies = new Map<ColumnTrace, ColumnTrace>();
  const copyOf = (column: ColumnTrace): ColumnTrace =>
    copies.get(column) ?? copies.set(column, { ...column }).get(column) ?? column;
  const sources = derivation.sources.map((source) => ({ ...source, trace: copyOf(source.trace) }));
  return {
    ...derivation,
    target: copyOf(derivation.target),
    sources,
    carrier: derivation.carrier && sources[0],
    stages: derivation.stages.map((stage) => ({
      ...stage,
      inputs: new Map([...stage.inputs].map(([name, column]) => [name, copyOf(column)])),
    })),
  };
}

function columnDerivations(table: TableTrace, before: Table, after: Table, isAtomic: boolean): ColumnDerivation[] {
  const present = after.columns
    .filter(({ generated, inherited }) => !generated && !inherited)
    .map(({ name }) => table.column(name));
  const originalNames = new Map(
    after.columns.flatMap(({ name }) => {
      const { original } = table.column(name);
      return original === undefined ? [] : [[name, original] as const];
    }),
  );
  const old = (trace: ColumnTrace): OldColumn[] => {
    const definition = before.columns.find(({ name, generated }) => name === trace.original && !generated);
    return definition ? [{ trace, definition }] : [];
  };
  const base = {
    kind: 'column',
    table: table.name,
    original: { schema: before.schema, name: before.name },
    originalNames,
  } as const;
  const found: ColumnDerivation[] = [];
  for (const target of present) {
    const [own] = old(target);
    const type = after.columns.find(({ name }) => name === target.name)?.type;
    // The name of a user's type also changes when the type is renamed.
    const isRetyped = own && own.definition.type !== type && parseTypeName(own.definition.type).schema === undefined;
    if (own && (target.conversions.length > 0 || isRetyped)) {
      const stages = target.conversions;
      // Other columns that the conversion read, and that were dropped afterwards, are in artifacts too.
      const others = table.droppedColumns.filter((column) =>
        stages.some(({ inputs }) => [...inputs.values()].includes(column)),
      );
      found.push({ ...base, target, sources: [own, ...others.flatMap(old)], stages, carrier: own });
    }
    if (!target.isAdded || (own && target.conversions.length > 0)) continue;
    const isRead = (column: ColumnTrace): boolean =>
      target.stages.some(({ inputs }) => [...inputs.values()].includes(column));
    const sources = [...table.droppedColumns, ...table.columns.values()]
      .filter(
        (column) => column !== target && (column.original === target.name || (column.isDropped && isRead(column))),
      )
      .flatMap(old);
    const readsDroppedTable = target.stages.some(({ tables }) =>
      tables.some(({ isDropped, original }) => isDropped && original),
    );
    // If the old column could be written after the UPDATE, a difference may be the new column's lag and not a later write.
    const wasInStep = isAtomic && target.original === undefined;
    const carrier =
      wasInStep && sources.length === 1 && target.stages.length > 0 && !readsDroppedTable ? sources[0] : undefined;
    if (sources.length > 0 || readsDroppedTable)
      found.push({ ...base, target, sources, stages: target.stages, carrier });
  }
  // One old column cannot take the later values of two new ones.
  const feeds = ({ trace }: OldColumn): number =>
    found.filter(({ sources }) => sources.some((source) => source.trace === trace)).length;
  return found.map((each) =>
    frozen(
      each.carrier && each.carrier.trace !== each.target && feeds(each.carrier) > 1
        ? { ...each, carrier: undefined }
        : each,
    ),
  );
}

/** The old tables that a new one was filled from, directly or through other new ones. */
function ancestorsOf(table: TableTrace, seen = new Set<TableTrace>()): { source: TableTrace; fill: Fill }[] {
  if (seen.has(table)) return [];
  seen.add(table);
  return table.fills.flatMap((fill) =>
    fill.sources.flatMap((source) => [{ source, fill }, ...(source.isAdded ? ancestorsOf(source, seen) : [])]),
  );
}

/** Whether every row and column of `old` reached `table` unchanged. */
function isPlainCopy(table: TableTrace, source: TableTrace, old: Table, copy: Table): boolean {
  const columns = old.columns.filter(({ generated }) => !generated);
  const fits = columns.every(({ name, type }) =>
    copy.columns.some(
      (column) =>
        column.name === name &&
        !column.generated &&
        (column.type === type || conversionLoss(type, column.type, { type: () => undefined }) !== 'loses'),
    ),
  );
  for (let link = table, depth = 0; fits && depth < MAX_COPIES; depth++) {
    const [fill] = link.fills;
    const [verbatim, from] = [fill?.verbatim, fill?.sources[0]];
    if (!verbatim || !from || link.fills.length > 1 || fill?.sources.length !== 1 || link.isAltered) return false;
    const copied = verbatim.columns ?? old.columns.map(({ name }) => name);
    if (!columns.every(({ name }) => copied.includes(name))) return false;
    if (verbatim.isByPosition && (link !== table || copied.some((name, index) => copy.columns[index]?.name !== name)))
      return false;
    if (from === source) return !source.isAltered;
    link = from;
  }
  return false;
}

function tableDerivation(
  table: TableTrace,
  trace: Trace,
  before: SchemaGraph,
  copy: Table,
  isAtomic: boolean,
): TableDerivation[] {
  const namesake = trace.tables.find((other) => other !== table && other.original && idOf(other.original) === copy.id);
  const hasLost = ({ source, fill }: { source: TableTrace; fill: Fill }): boolean =>
    source.original !== undefined &&
    (source.isDropped ||
      source.isEmptied ||
      source.droppedColumns.some(
        ({ name, original }) => original !== undefined && (fill.names.size === 0 || fill.names.has(name)),
      ));
  const source = namesake ?? ancestorsOf(table).find(hasLost)?.source;
  const old = tableIn(before, source?.original);
  if (!source || !old) return [];
  const counts = table.fills.map(({ rowCount }) => rowCount);
  const rowCount =
    !table.isAltered && counts.every((count) => count !== undefined)
      ? counts.reduce((sum, count) => sum + count, 0)
      : undefined;
  const isRebuilt =
    isAtomic &&
    table.original === undefined &&
    source === namesake &&
    source.isDropped &&
    isPlainCopy(table, source, old, copy);
  return [{ kind: 'table', table: table.name, sourceId: old.id, rowCount, rebuilt: isRebuilt ? old : undefined }];
}

/** What the migration that `trace` followed last replaced. `isAtomic`: it ran in one transaction. */
export function derivationsOf(trace: Trace, before: SchemaGraph, after: SchemaGraph, isAtomic: boolean): Derivation[] {
  const live = new Map(trace.tables.filter(({ isDropped }) => !isDropped).map((table) => [idOf(table.name), table]));
  const [beforeById, afterById] = [before, after].map(
    ({ tables }) => new Map(tables.map((table) => [table.id, table])),
  );
  const parentsOfOld = new Set(after.tables.map(({ id, partitionOf }) => live.get(id)?.original && partitionOf?.table));
  return [...live].flatMap(([id, table]): Derivation[] => {
    const [old, now] = [table.original && beforeById?.get(idOf(table.original)), afterById?.get(id)];
    if (!now || now.kind === 'foreign') return [];
    const parentId = now.partitionOf?.table;
    if (!old && parentId !== undefined) {
      // The rows of a new partition would leave a table that stays.
      const doesParentStay = live.get(parentId)?.original !== undefined || parentsOfOld.has(parentId);
      return doesParentStay ? [{ kind: 'table', table: table.name, sourceId: parentId, rowCount: 0 }] : [];
    }
    return [
      ...(old ? columnDerivations(table, old, now, isAtomic) : []),
      ...(table.isAdded && !parentsOfOld.has(id) ? tableDerivation(table, trace, before, now, isAtomic) : []),
    ];
  });
}
