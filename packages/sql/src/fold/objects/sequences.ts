import type { Sequence, SequenceOptions, Table } from '@sbtools/schema';
import type { ChangeOf, SequenceClauses } from '../../changes/model/index.js';
import { boundFields, implied } from '../binding/bound-sql.js';
import type { FoldState } from '../state/fold-state.js';
import { placed } from '../state/store.js';
import { newAcl } from './acl.js';
import { implicitName } from './implicit-names.js';
import { claimRelationName } from './relation-names.js';
import { placeFor, requireColumn, requireRelation, requireTable } from './require.js';

const BITS: ReadonlyMap<string, bigint> = new Map([
  ['smallint', 15n],
  ['integer', 31n],
]);
const largest = (type: string): string => String(2n ** (BITS.get(type) ?? 63n) - 1n);
const smallest = (type: string): string => String(-(2n ** (BITS.get(type) ?? 63n)));

export function sequenceOptions(clauses: SequenceClauses, old?: SequenceOptions): SequenceOptions {
  const type = clauses.type ?? old?.type ?? 'bigint';
  const increment = clauses.increment ?? old?.increment ?? '1';
  const descends = increment.startsWith('-');
  // A bound that was at the limit of the old type moves to that of the new one.
  const oldMin = old && (old.min === smallest(old.type) ? smallest(type) : old.min);
  const oldMax = old && (old.max === largest(old.type) ? largest(type) : old.max);
  const min = (clauses.min === undefined ? oldMin : clauses.min) ?? (descends ? smallest(type) : '1');
  const max = (clauses.max === undefined ? oldMax : clauses.max) ?? (descends ? '-1' : largest(type));
  const start = clauses.start ?? old?.start ?? (descends ? max : min);
  return {
    type,
    start,
    increment,
    min,
    max,
    cache: clauses.cache ?? old?.cache ?? '1',
    cycle: clauses.cycle ?? old?.cycle ?? false,
  };
}

export const ownership = (ownedBy: Sequence['ownedBy']): Pick<Sequence, 'ownedBy' | 'dependsOn'> => ({
  ownedBy,
  ...boundFields({ implied: implied([ownedBy && { kind: 'table', id: ownedBy.table, column: ownedBy.column }]) }),
});

function ownershipIn(state: FoldState, { ownedBy }: SequenceClauses): Partial<Sequence> {
  if (ownedBy === undefined) return {};
  const table = ownedBy && requireTable(state, ownedBy.table);
  const column = ownedBy && table && requireColumn(state, table, ownedBy.column);
  return ownership(table && column ? { table: table.id, column: column.name } : undefined);
}

export function createSequence(state: FoldState, change: ChangeOf<'createSequence'>): undefined {
  const place = placeFor(state, change.sequence, change.temporary);
  if (!claimRelationName(state, 'sequence', place, change.ifNotExists)) return;
  state.create('sequence', {
    ...place,
    ...newAcl(state, 'sequences', place.schema),
    ...sequenceOptions(change.clauses),
    ...ownershipIn(state, change.clauses),
    unlogged: change.unlogged,
  });
}

export function alterSequence(state: FoldState, change: ChangeOf<'alterSequence'>): undefined {
  if (change.ifExists && !state.catalog.relation(change.sequence)) return state.skip();
  const found = requireRelation(state, change.sequence, 'sequence');
  if (found?.kind !== 'sequence') return;
  state.change('sequence', found.object, {
    ...sequenceOptions(change.clauses, found.object),
    ...ownershipIn(state, change.clauses),
  });
}

/** The sequence of a serial or identity column. */
export function createColumnSequence(
  state: FoldState,
  table: Table,
  column: string,
  clauses: SequenceClauses,
): Sequence {
  const name = clauses.sequenceName?.name ?? implicitName(state, table, [column], 'seq');
  return state.create('sequence', {
    ...placed(table.schema, name),
    ...newAcl(state, 'sequences', table.schema, table.owner),
    ...sequenceOptions(clauses),
    ...ownership({ table: table.id, column }),
    unlogged: table.unlogged,
  });
}

export const ownedSequences = ({ store }: Pick<FoldState, 'store'>, tableId: string, column?: string): Sequence[] =>
  store
    .find('uses', tableId, 'sequence')
    .filter(({ ownedBy }) => ownedBy?.table === tableId && (column === undefined || ownedBy.column === column));
