import type { Change } from '../changes/model/index.js';
import { alterTable } from './objects/alter-table.js';
import { createTable } from './objects/create-table.js';
import { requireAll, truncate, writeRows } from './objects/data.js';
import { createExtension, createOther, createSchema, updateExtension } from './objects/database-objects.js';
import { comment, setOwner } from './objects/describe.js';
import { drop } from './objects/drop.js';
import { alterFunction, createFunction } from './objects/functions.js';
import { alterDefaultPrivileges, grant } from './objects/grants.js';
import { createIndex } from './objects/indexes.js';
import { nameNotNulls } from './objects/not-null.js';
import { alterPolicy, createPolicy } from './objects/policies.js';
import { alterPublication, createPublication } from './objects/publications.js';
import { rename, setSchema } from './objects/rename.js';
import { alterRole, createRole, dropOwned, grantRole, reassignOwned } from './objects/roles.js';
import { alterSequence, createSequence } from './objects/sequences.js';
import { configure, controlTransaction, set } from './objects/session.js';
import { createTrigger } from './objects/triggers.js';
import { addEnumLabel, alterDomain, createType, renameEnumLabel } from './objects/types.js';
import { createView, refreshView } from './objects/views.js';
import type { Context } from './procedural/evaluate.js';
import type { FoldState } from './state/fold-state.js';

type Handlers<Kind extends Change['kind']> = {
  [Each in Kind]: (state: FoldState, change: Extract<Change, { kind: Each }>, context: () => Context) => void;
};

const DEFINITIONS = {
  ...{ createTable, alterTable, createIndex, createView, createSequence, alterSequence },
  ...{ createSchema, createExtension, updateExtension, createOther },
  ...{ createType, addEnumLabel, renameEnumLabel, alterDomain },
  ...{ createFunction, alterFunction, createTrigger, createPolicy, alterPolicy },
  ...{ grant, defaultPrivileges: alterDefaultPrivileges, createRole, alterRole, grantRole, reassignOwned, dropOwned },
  ...{ createPublication, alterPublication, drop, rename, setSchema, setOwner, comment },
};

const nothing = (): void => {};

const HANDLERS: Handlers<Change['kind']> = {
  ...DEFINITIONS,
  transaction: controlTransaction,
  set,
  configure,
  data: writeRows,
  truncate,
  refresh: refreshView,
  select: (state, { uses }) => requireAll(state, uses),
  lock: (state, { tables }) => requireAll(state, { relations: tables }),
  vacuum: (state, { tables }) => requireAll(state, { relations: tables }),
  opaque({ opaqueSql, memory }, { reason, words }) {
    opaqueSql.opaque(reason, words);
    memory.hasUnknownSql = true;
  },
  syntaxError({ opaqueSql, here, memory }, { words }) {
    opaqueSql.unread(words);
    memory.failingFiles.add(here.file);
  },
  // The statements of a DO block are changes of their own.
  ...{ do: nothing, reindex: nothing, cluster: nothing, other: nothing },
};

export const definesObjects = (change: Change): boolean => change.kind in DEFINITIONS;

export function applyChange(state: FoldState, change: Change, context: () => Context): void {
  (HANDLERS[change.kind] as (state: FoldState, change: Change, context: () => Context) => void)(state, change, context);
  if (change.kind !== 'createTable' && change.kind !== 'alterTable') return;
  nameNotNulls(state, [...state.outcome.created.map(({ id }) => id), ...state.outcome.changed]);
}
