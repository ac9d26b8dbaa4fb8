import { type SchemaGraph, schemaGraph, type Table } from '@sbtools/schema';
import { withMissing } from '../../recovery/restored-table.js';
import { loosened } from './loosen.js';
import { idOf, type UndoPlan } from './plan.js';
import type { Refill } from './reversal.js';

// Inserting rows into an emptied table, or into one that no one can see yet, keeps no writer waiting. So it comes before
// anything that takes a lock.

/** Dropped tables, without their foreign keys, and the objects that they need. */
export type EarlyObjects = Pick<SchemaGraph, 'schemas' | 'types' | 'functions' | 'sequences' | 'tables'>;

export const NO_OBJECTS: EarlyObjects = { schemas: [], types: [], functions: [], sequences: [], tables: [] };

export const withObjects = (graph: SchemaGraph, objects: EarlyObjects): SchemaGraph =>
  objects.tables.length === 0
    ? graph
    : schemaGraph({
        ...graph,
        schemas: withMissing(graph.schemas, objects.schemas),
        types: withMissing(graph.types, objects.types),
        functions: withMissing(graph.functions, objects.functions),
        sequences: withMissing(graph.sequences, objects.sequences),
        tables: withMissing(graph.tables, objects.tables),
      });

const tableIn = ({ tables }: SchemaGraph, id: string | undefined): Table | undefined =>
  tables.find((table) => table.id === id);

function canComeFirst(plan: UndoPlan, present: SchemaGraph, { kind, table }: Refill): boolean {
  const id = idOf(table);
  const [now, then] = [tableIn(present, id), tableIn(plan.goal, id)];
  if (!then || !plan.isAsLeft(table) || plan.refills.filter((other) => idOf(other.table) === id).length > 1)
    return false;
  if (kind === 'dropTable') return !now && !tableIn(plan.start, id);
  const line = plan.tables.find(({ original }) => original && idOf(original) === id);
  const isSameTable = line?.columns.size === 0 && idOf(line.name) === id;
  return kind === 'truncate' && isSameTable && JSON.stringify(now?.columns) === JSON.stringify(then.columns);
}

function parentsFirst(goal: SchemaGraph, refills: readonly Refill[]): Refill[] {
  const ordered = new Set<Refill>();
  const visited = new Set<Refill>();
  function visit(refill: Refill): void {
    if (visited.has(refill)) return;
    visited.add(refill);
    const parents = tableIn(goal, idOf(refill.table))?.constraints.map(({ references }) => references?.table) ?? [];
    for (const other of refills) if (parents.includes(idOf(other.table))) visit(other);
    ordered.add(refill);
  }
  for (const refill of refills) visit(refill);
  return [...ordered];
}

/** The refills that can come first, in order, and what must be created for them. */
export function earlyRefills(
  plan: UndoPlan,
  present: SchemaGraph,
  candidates: readonly Refill[],
): { refills: Refill[]; objects: EarlyObjects } {
  const { goal } = plan;
  const refills = parentsFirst(
    goal,
    candidates.filter((refill) => canComeFirst(plan, present, refill)),
  );
  const dropped = new Set(refills.filter(({ kind }) => kind === 'dropTable').map(({ table }) => idOf(table)));
  const isDropped = (table: Table | undefined): boolean =>
    table !== undefined && (dropped.has(table.id) || isDropped(tableIn(goal, table.partitionOf?.table)));
  const tables = loosened(goal, refills)
    .tables.filter(isDropped)
    .map((table) => ({ ...table, constraints: table.constraints.filter(({ references }) => !references) }));
  const definitions = JSON.stringify(tables);
  const isNeeded = ({ id }: { id: string }): boolean => definitions.includes(JSON.stringify(id));
  const needsOf = (graph: SchemaGraph): Omit<EarlyObjects, 'tables'> => ({
    schemas: graph.schemas.filter(isNeeded),
    types: graph.types.filter(isNeeded),
    functions: graph.functions.filter(isNeeded),
    sequences: graph.sequences.filter((sequence) => isNeeded(sequence) || dropped.has(sequence.ownedBy?.table ?? '')),
  });
  // A later migration that is not undone yet may have changed what the tables need.
  const isSettled = JSON.stringify(needsOf(present)) === JSON.stringify(needsOf(plan.start));
  return isSettled ? { refills, objects: { ...needsOf(goal), tables } } : { refills: [], objects: NO_OBJECTS };
}
