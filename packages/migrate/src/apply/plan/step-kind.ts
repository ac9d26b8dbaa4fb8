import type { AlterTable, Change, ObjectRef } from '@sbtools/sql/changes';
import { OP_KINDS, type OpKind } from '../../operations/index.js';
import type { RiskCode } from '../../risk/index.js';

const OTHER_KINDS = {
  insert: 'INSERTS_ROWS',
  update: 'ALTERS_OBJECT',
  delete: 'ALTERS_OBJECT',
  truncate: 'ALTERS_OBJECT',
  select: 'METADATA_ONLY',
  do: 'METADATA_ONLY',
  transaction: 'METADATA_ONLY',
  maintenance: 'METADATA_ONLY',
  role: 'CHANGES_PRIVILEGES',
} as const satisfies Record<string, RiskCode>;

/** The kinds of the operations, and those of the statements that no diff produces. */
export type StepKind = OpKind | keyof typeof OTHER_KINDS;

const BY_CHANGE: Partial<Record<Change['kind'], StepKind>> = {
  addEnumLabel: 'addEnumValue',
  alterDomain: 'alterType',
  alterFunction: 'replaceFunction',
  alterPolicy: 'alterPolicy',
  alterPublication: 'alterPublication',
  alterRole: 'role',
  alterSequence: 'alterSequence',
  cluster: 'maintenance',
  comment: 'comment',
  createExtension: 'createExtension',
  createIndex: 'addIndex',
  createOther: 'createObject',
  createPolicy: 'createPolicy',
  createPublication: 'createPublication',
  createRole: 'role',
  createSchema: 'createSchema',
  createSequence: 'createSequence',
  createTable: 'createTable',
  createTrigger: 'createTrigger',
  createType: 'createType',
  defaultPrivileges: 'alterDefaultPrivileges',
  do: 'do',
  grantRole: 'role',
  lock: 'transaction',
  reassignOwned: 'changeOwner',
  refresh: 'maintenance',
  reindex: 'maintenance',
  renameEnumLabel: 'alterType',
  select: 'select',
  set: 'setting',
  setOwner: 'changeOwner',
  setSchema: 'renameTable',
  transaction: 'transaction',
  truncate: 'truncate',
  updateExtension: 'alterExtension',
  vacuum: 'maintenance',
};

const BY_ACTION: Partial<Record<AlterTable['action'], StepKind>> = {
  addColumn: 'addColumn',
  addConstraint: 'addConstraint',
  attachPartition: 'attachPartition',
  detachPartition: 'detachPartition',
  dropColumn: 'dropColumn',
  dropConstraint: 'dropConstraint',
  dropNotNull: 'dropNotNull',
  setNotNull: 'setNotNull',
  setOwner: 'changeOwner',
  setTriggerFiring: 'alterTrigger',
  setType: 'alterColumnType',
  validateConstraint: 'validateConstraint',
};

const BY_DROPPED: Partial<Record<ObjectRef['type'], StepKind>> = {
  domain: 'dropType',
  extension: 'dropExtension',
  function: 'dropFunction',
  index: 'dropIndex',
  materializedView: 'dropView',
  policy: 'dropPolicy',
  publication: 'dropPublication',
  schema: 'dropSchema',
  sequence: 'dropSequence',
  table: 'dropTable',
  trigger: 'dropTrigger',
  type: 'dropType',
  view: 'dropView',
};

function kindOfAction(change: AlterTable): StepKind {
  if (change.action === 'setRls') return change.enabled ? 'enableRls' : 'disableRls';
  if (change.action === 'setDefault') return change.default ? 'setDefault' : 'dropDefault';
  return BY_ACTION[change.action] ?? ('column' in change ? 'alterColumn' : 'alterTable');
}

export function kindOf(change: Change | undefined): StepKind {
  switch (change?.kind) {
    case undefined:
      return 'sql';
    case 'alterTable':
      return kindOfAction(change);
    case 'drop':
      return BY_DROPPED[change.object.type] ?? 'dropObject';
    case 'rename':
      return change.object.type === 'column'
        ? 'renameColumn'
        : change.object.type === 'table'
          ? 'renameTable'
          : 'renameObject';
    case 'grant':
      return change.revoke ? 'revoke' : 'grant';
    case 'createFunction':
      return change.orReplace ? 'replaceFunction' : 'createFunction';
    case 'createView':
      return change.orReplace ? 'replaceView' : 'createView';
    case 'data':
      return change.verb === 'copy' ? 'insert' : change.verb === 'merge' ? 'update' : change.verb;
    default:
      return BY_CHANGE[change?.kind ?? 'other'] ?? 'sql';
  }
}

const BASE_RISKS: Record<StepKind, RiskCode> = { ...OP_KINDS, ...OTHER_KINDS, dropExtension: 'DROPS_OBJECT' };

/** What a change risks even where no table has a row. */
export function baseRiskOf(change: Change): RiskCode {
  return change.kind === 'createIndex' && change.concurrently
    ? 'BUILDS_INDEX_CONCURRENTLY'
    : BASE_RISKS[kindOf(change)];
}
