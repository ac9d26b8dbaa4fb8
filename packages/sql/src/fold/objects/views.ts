import type { Column, View } from '@sbtools/schema';
import type { AlterTable, ChangeOf, CreateView } from '../../changes/model/index.js';
import { bind } from '../binding/bind.js';
import { boundFields } from '../binding/bound-sql.js';
import { type Row, renamed } from '../binding/column-resolver.js';
import { areDifferentTypes } from '../binding/result-types.js';
import type { FoldState } from '../state/fold-state.js';
import { TEMP_SCHEMA } from '../state/stored-catalog.js';
import { newAcl } from './acl.js';
import { typeFields } from './columns.js';
import { editOptions } from './members.js';
import { claimRelationName } from './relation-names.js';
import { placeFor, requireRelation } from './require.js';

export function createView(state: FoldState, change: CreateView): undefined {
  const query = bind(state, change.query);
  const readsTemporary = query.sites.some(({ target }) => target.id.startsWith(`${TEMP_SCHEMA}.`));
  const place = placeFor(state, change.view, change.temporary || readsTemporary);
  const row = renamed(query.outputs(), change.columnNames ?? []);
  const columns = row.fields.map(({ name, type }): Column => ({ name, nullable: true, ...typeFields(state, type) }));
  const fields = {
    columns,
    options: change.options,
    columnsUnknown: !row.complete || undefined,
    ...boundFields({ definition: query }),
  };

  const old = change.orReplace ? state.store.get('view', place.id) : undefined;
  if (old && !old.materialized) {
    checkReplacement(state, old, row);
    const kept = columns.map((column) => ({ ...old.columns.find(({ name }) => name === column.name), ...column }));
    noteLostInvoker(state, old, state.change('view', old, { ...fields, columns: kept, definedAt: state.here }));
  } else if (claimRelationName(state, 'view', place, change.ifNotExists)) {
    const { materialized = false, withNoData: unpopulated } = change;
    state.create('view', {
      ...place,
      ...newAcl(state, 'tables', place.schema),
      materialized,
      unpopulated,
      indexes: [],
      ...fields,
    });
  }
}

/** A replacement may only add columns at the end. */
function checkReplacement(state: FoldState, old: View, { fields, complete }: Row): undefined {
  if (!complete || old.columnsUnknown) return;
  const [difference] = old.columns.flatMap(({ name, type }, position) => {
    const field = fields[position];
    if (!field) return `removes the column ${name}`;
    if (field.name !== name) return `puts ${field.name} in the place of the column ${name}`;
    return areDifferentTypes(type, field.type) ? `changes the column ${name} from ${type} to ${field.type}` : [];
  });
  if (difference === undefined) return;
  state.problems.report('INCOMPATIBLE_REPLACE', {
    condition: 'invalid_table_definition',
    objectId: old.id,
    message: `This replacement of the view ${old.id} ${difference}. A replacement can only add columns at the end, so it fails.`,
    fix: 'Keep the old columns first and in order, or drop the view and create it again with its grants.',
    certain: !old.uncertain && state.opaqueSql.isCertain(old.id),
  });
}

const isInvoker = (view: View): boolean => view.options?.security_invoker === 'true';

function noteLostInvoker(state: FoldState, old: View, replaced: View): undefined {
  if (!isInvoker(old) || replaced.options?.security_invoker !== undefined) return;
  state.notes.about('view', replaced, { did: 'replace-invoker-view' });
}

export function setViewOptions(
  state: FoldState,
  view: View,
  change: Extract<AlterTable, { action: 'setOptions' }>,
): undefined {
  state.change('view', view, { options: editOptions(view.options, change.set, change.reset) });
}

export function refreshView(state: FoldState, { view: name, withNoData }: ChangeOf<'refresh'>): undefined {
  const found = requireRelation(state, name, 'view');
  if (found?.kind === 'view' && found.object.unpopulated !== withNoData)
    state.change('view', found.object, { unpopulated: withNoData });
}
