import type { View } from '@sbtools/schema';
import type { Change, Name } from '../changes/model/index.js';
import { assumedTable, isAssumed, isSystemRelation, likelySchema } from './objects/require.js';
import type { FoldState } from './state/fold-state.js';
import { placed } from './state/store.js';

/** The relations whose rows a change destroys, goes through or makes others wait for. */
function targetsOf(change: Change): Name[] {
  switch (change.kind) {
    case 'alterTable':
      if (change.target !== 'table') return [];
      return 'partition' in change ? [change.table, change.partition] : [change.table];
    case 'createTable':
      return change.partitionOf ? [change.partitionOf.table] : [];
    case 'createIndex':
    case 'createTrigger':
    case 'createPolicy':
    case 'alterPolicy':
    case 'data':
      return [change.table];
    case 'cluster':
      return change.table ? [change.table] : [];
    case 'reindex':
      return change.target === 'table' && change.name ? [change.name] : [];
    case 'refresh':
      return [change.view];
    case 'truncate':
    case 'lock':
    case 'vacuum':
      return change.tables;
    case 'drop':
    case 'rename':
    case 'setSchema':
      if (change.object.type === 'column' || (change.object.type === 'trigger' && !change.ifExists))
        return [change.object.table];
      return change.object.type === 'table' ? [change.object] : [];
    default:
      return [];
  }
}

/**
 * A table that no migration makes was made by hand, and holds rows. Observers must see it at the first statement that
 * names it, also under IF EXISTS, while the fold itself must still find it missing. So it is in the store only while
 * `observe` runs, which is given the ids of the relations that were put there.
 */
export function withAssumedRelations<Result>(
  state: FoldState,
  change: Change,
  observe: (ids: string[]) => Result,
): Result {
  const { catalog, store } = state;
  const [ids, undo]: [string[], (() => void)[]] = [[], []];
  for (const name of state.startsFromDatabase ? [] : targetsOf(change)) {
    const known = catalog.relation(name);
    // A table that unread SQL creates is as new as that SQL.
    const origin = state.memory.unreadTables.get(name.name);
    if (known?.kind === 'table' && origin && isAssumed(known.object)) {
      store.put('table', { ...known.object, origin });
      undo.push(() => store.put('table', known.object));
    }
    if (known || catalog.index(name) || catalog.type(name) || isSystemRelation(name)) continue;
    const place = placed(likelySchema(state, name), name.name);
    if (store.get('tombstone', place.id)) continue;
    const table = { ...assumedTable(state, place), origin };
    const view: View = { ...place, grants: [], materialized: true, definition: '', columns: [], indexes: [], origin };
    if (change.kind === 'refresh') store.put('view', view);
    else store.put('table', table);
    undo.push(() => store.remove(change.kind === 'refresh' ? 'view' : 'table', place.id));
    ids.push(place.id);
  }
  const result = observe(ids);
  for (const step of undo.reverse()) step();
  return result;
}
