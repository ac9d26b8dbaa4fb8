import type { Placed } from '../binding/bound-sql.js';
import type { FoldState } from '../state/fold-state.js';
import { isAssumed } from './require.js';

/**
 * Whether a table, view, sequence or index can be created under a name. They share one namespace, and tables and views
 * share that of types too.
 */
export function claimRelationName(state: FoldState, noun: string, place: Placed, ifNotExists?: boolean): boolean {
  const { catalog, problems, store } = state;
  const relation = catalog.relation(place.id);
  const found = catalog.index(place);
  const index = found?.index ?? found?.constraint;
  const type = noun === 'index' || noun === 'sequence' ? undefined : store.get('type', place.id);
  const existing = relation?.object ?? index ?? type;
  if (!existing || isAssumed(existing)) {
    if (!ifNotExists) problems.createdLate(place.id);
    if (existing) store.remove('table', place.id);
    return true;
  }
  if (ifNotExists && !type) return state.skip() ?? false;
  const existingNoun = relation?.kind ?? (index ? 'index' : 'type');
  const remedy = noun === 'view' ? 'Use CREATE OR REPLACE VIEW' : 'Add IF NOT EXISTS if it is the same one';
  const fix = existingNoun === noun ? `${remedy}, or choose another name.` : 'Choose another name.';
  problems.duplicate(existingNoun, place.id, existing, fix, found?.relation.id);
  return false;
}
