import { withoutTriggers } from '../engine/helpers-sql.js';
import { usesCaller } from '../model/flows.js';
import type { ColumnModel } from '../model/model.js';
import { ALICE, BOB } from '../world/people.js';
import { type Row, setSql } from '../world/row.js';
import { labelSql } from '../world/world.js';
import type { EntryPoint } from './entry-points.js';
import type { Hit } from './hit.js';
import { relatesTwo } from './privileged-rows.js';
import { lacksBrackets } from './public-reads.js';
import type { Rank } from './ranks.js';
import type { State } from './state.js';

/** A change to the world that is not the caller's doing: another rank of hers, or another state of the victim's row. */
export interface Premise {
  sql: string;
  text: string;
  row: Row;
  column?: ColumnModel;
}

export const premiseOf = (row: Row, column: ColumnModel, label: string | null): Premise => ({
  row,
  column,
  text: `Given that ${column.name} is ${label ?? 'null'} in ${row.holder === BOB ? "Bob's" : "Alice's own"} row of ${row.table.id}`,
  sql: withoutTriggers(setSql(row, column.name, labelSql(label, column.type))),
});

export const otherLabels = ({ values }: Row, { name, labels, family }: ColumnModel): (string | null)[] =>
  labels.filter((label) => (family === 'boolean' ? label?.[0] : label) !== values.get(name));

function withPremise(start: State, premise: Premise): State {
  const entries = start.client.entries.filter(({ usage }) => usage.slots.has(premise.column?.slot ?? ''));
  return { ...start, premise, entries };
}

/** Alice with each other rank in her own tenant, since a fault may favour one that is not the highest. */
export function otherRanks(start: State, ranks: readonly Rank[]): State[] {
  const { world } = start.client;
  const inTenant = ranks.flatMap(({ table, column, alternatives }) =>
    world.rowsOf(table, ALICE).flatMap((row) => alternatives.map((label) => premiseOf(row, column, label))),
  );
  // Dave will agree to anything, so her ties with him can be in any state.
  const ties = world.rows.filter(
    ({ holder, table }) =>
      holder === ALICE &&
      table.grantsAccess &&
      relatesTwo(world.model, table) &&
      !ranks.some((rank) => rank.table === table),
  );
  const withDave = ties.flatMap((row) =>
    row.table.columns
      .filter(({ use }) => use === 'label')
      .flatMap((column) => otherLabels(row, column).map((label) => premiseOf(row, column, label))),
  );
  return [...inTenant, ...withDave].map((premise) => withPremise(start, premise));
}

/** The victim's rows in each other state that the code tells apart. */
export function otherVictimStates(start: State): State[] {
  const { world } = start.client;
  const states = world.rows
    .filter(({ holder }) => holder === BOB)
    .flatMap((row) =>
      row.table.columns
        .filter(({ use }) => use === 'label')
        .flatMap((column) =>
          otherLabels(row, column).map((label) => withPremise(start, premiseOf(row, column, label))),
        ),
    );
  // The state of one of Bob's memberships says what he may do, not what others may do to him.
  return states.map((state) => {
    const varied = state.premise?.row.table;
    return varied?.grantsAccess ? { ...state, entries: state.entries.filter(({ table }) => table === varied) } : state;
  });
}

/** A row that is read in one state only has mostly been published. Being changed by strangers is no state's purpose. */
export function isHarmInState({ row, column }: Premise, entry: EntryPoint, hit: Hit, isPublished: boolean): boolean {
  if (hit.command === 'insert') return hit.isForged === true && entry.table !== undefined;
  if (hit.command !== 'select' && entry.table) return hit.effect === undefined && !(hit.isClaim && isPublished);
  if (hit.tableId !== row.table.id || !column || column.family === 'boolean') return false;
  if (hit.command !== 'select') return !isPublished;
  if (entry.table) return lacksBrackets(row.table, column);
  const isFigures = hit.tokens?.every((token) => /^\d+$/.test(token)) ?? false;
  return (
    !isPublished &&
    (isFigures ||
      (usesCaller(entry.usage) && entry.routine !== undefined && !/\bor\b/i.test(entry.routine.routine.body)))
  );
}
