import { quoteIdent } from '@sbtools/schema';
import { type Ast, listOf, scalarOf } from '../../text/index.js';
import { LOCK_MODES } from '../lock-modes.js';
import type { Change, ChangeOf } from '../model/index.js';
import { cascades, flagIn, optionMap, type Readers, relationName, roleName } from './nodes.js';

const TRANSACTION_ACTIONS = new Map<string | undefined, ChangeOf<'transaction'>['action']>([
  ['TRANS_STMT_BEGIN', 'begin'],
  ['TRANS_STMT_START', 'begin'],
  ['TRANS_STMT_COMMIT', 'commit'],
  ['TRANS_STMT_ROLLBACK', 'rollback'],
  ['TRANS_STMT_SAVEPOINT', 'savepoint'],
  ['TRANS_STMT_RELEASE', 'release'],
  ['TRANS_STMT_ROLLBACK_TO', 'rollbackTo'],
  ['TRANS_STMT_PREPARE', 'prepare'],
]);

/** A setting's value as PostgreSQL stores it. The items of a search path are quoted as names. */
export function settingValue({ kind, name, args = [] }: Ast.VariableSetStmt): string | undefined {
  if (kind !== 'VAR_SET_VALUE') return undefined;
  const items = args.map((argument) => scalarOf(argument) ?? '');
  return (name?.toLowerCase() === 'search_path' ? items.map(quoteIdent) : items).join(', ');
}

const configure = (
  scope: ChangeOf<'configure'>['scope'],
  setting: Ast.VariableSetStmt = {},
  target?: string,
): Change => ({
  kind: 'configure',
  scope,
  target,
  name: setting.name?.toLowerCase() ?? 'all',
  value: settingValue(setting),
});

export const SESSION_READERS: Readers = {
  TransactionStmt({ kind, savepoint_name: savepoint, chain }) {
    const action = TRANSACTION_ACTIONS.get(kind);
    return action
      ? { kind: 'transaction', action, savepoint, chain }
      : { kind: 'other', statement: 'TransactionStmt', noTransaction: true };
  },
  VariableSetStmt: (node) =>
    node.kind === 'VAR_SET_MULTI' || node.kind === 'VAR_SET_CURRENT'
      ? { kind: 'other', statement: 'VariableSetStmt' }
      : { kind: 'set', name: node.name?.toLowerCase() ?? 'all', value: settingValue(node), local: node.is_local },
  AlterSystemStmt: ({ setstmt }) => configure('system', setstmt),
  AlterDatabaseSetStmt: ({ setstmt, dbname }) => configure('database', setstmt, dbname),
  AlterRoleSetStmt: ({ setstmt, role }) => configure('role', setstmt, role && roleName(role)),
  TruncateStmt: ({ relations, behavior, restart_seqs }) => ({
    kind: 'truncate',
    tables: listOf(relations, 'RangeVar').map((table) =>
      table.inh ? relationName(table) : { ...relationName(table), only: true },
    ),
    cascade: cascades(behavior),
    restartIdentity: restart_seqs,
  }),
  LockStmt: ({ relations, mode = 0, nowait }) => ({
    kind: 'lock',
    tables: listOf(relations, 'RangeVar').map(relationName),
    mode: LOCK_MODES[mode - 1] ?? 'AccessExclusive',
    nowait,
  }),
  ReindexStmt: ({ kind = '', relation, name, params }) => ({
    kind: 'reindex',
    target:
      (['table', 'schema', 'database', 'system'] as const).find((target) => kind.endsWith(target.toUpperCase())) ??
      'index',
    name: relation ? relationName(relation) : name === undefined ? undefined : { name },
    concurrently: flagIn(optionMap(params), 'concurrently') || undefined,
  }),
  VacuumStmt: ({ rels, options, is_vacuumcmd }) => ({
    kind: 'vacuum',
    tables: listOf(rels, 'VacuumRelation').map(({ relation }) => relationName(relation)),
    full: flagIn(optionMap(options), 'full') || undefined,
    analyzeOnly: !is_vacuumcmd || undefined,
  }),
  ClusterStmt: ({ relation, indexname }) => ({
    kind: 'cluster',
    table: relation && relationName(relation),
    index: indexname,
  }),
  RefreshMatViewStmt: ({ relation, concurrent, skipData }) => ({
    kind: 'refresh',
    view: relationName(relation),
    concurrently: concurrent,
    withNoData: skipData,
  }),
};
