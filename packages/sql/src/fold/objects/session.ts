import type { ChangeOf } from '../../changes/model/index.js';
import type { FoldState } from '../state/fold-state.js';
import { storedSettingId, TEMP_SCHEMA } from '../state/stored-catalog.js';

/** RESET ALL leaves these alone, and the settings stored for a role or the database. */
const KEPT_BY_RESET_ALL = /^(role|session_authorization)$| /;

export function set({ store }: FoldState, { name, value, local }: Omit<ChangeOf<'set'>, 'kind'>): undefined {
  if (name === 'all') {
    for (const { id } of store.all('setting')) if (!KEPT_BY_RESET_ALL.test(id)) store.remove('setting', id);
  } else if (local) store.put('setting', { ...store.get('setting', name), id: name, local: { value } });
  else store.put('setting', { id: name, session: value });
}

/** ALTER ROLE, ALTER DATABASE or ALTER SYSTEM … SET. A migration is taken to name its own database. */
export function configure(state: FoldState, { scope, target, name, value }: ChangeOf<'configure'>): undefined {
  const role = scope === 'role' && target !== undefined ? state.role(target) : undefined;
  if (value !== undefined) return void state.store.put('setting', { id: storedSettingId(name, role), session: value });
  for (const { id } of state.store.all('setting'))
    if (id === storedSettingId(name === 'all' ? (id.split(' ')[0] ?? '') : name, role))
      state.store.remove('setting', id);
}

function endTransaction(state: FoldState): undefined {
  const { store } = state;
  for (const { id, session, local } of store.all('setting')) if (local) store.put('setting', { id, session });
  for (const id of state.droppedOnCommit.splice(0)) store.remove('table', id);
  state.transaction = undefined;
}

export function controlTransaction(state: FoldState, { action, savepoint, chain }: ChangeOf<'transaction'>): undefined {
  const { store } = state;
  if (action === 'savepoint') state.savepoints.push({ name: savepoint, mark: store.mark() });
  else if (action === 'release' || action === 'rollbackTo') {
    const position = state.savepoints.findLastIndex(({ name }) => name === savepoint);
    const found = state.savepoints[position];
    if (!found) return;
    if (action === 'rollbackTo') store.undoTo(found.mark);
    state.savepoints.length = action === 'release' ? position : position + 1;
  } else if (action !== 'begin') {
    if (action === 'rollback' && state.transaction) store.undoTo(state.transaction.mark);
    state.savepoints.length = 0;
    endTransaction(state);
  }
  if (action === 'begin' || chain) state.transaction ??= { mark: store.mark() };
}

/** Runners reset the settings between files, and may reconnect. */
export function endFile(state: FoldState): undefined {
  const { store } = state;
  endTransaction(state);
  state.savepoints.length = 0;
  state.variables = undefined;
  set(state, { name: 'all' });
  for (const { kind, id } of state.temporaries.splice(0)) {
    if (store.get(kind, id)) state.opaqueSql.recordTemporary(id.slice(TEMP_SCHEMA.length + 1));
    store.remove(kind, id);
  }
}
