import type { RiskCode } from '../risk/reasons.js';

/** What each kind of operation risks on any schema. What depends on the schema is in the operation's `reasons`. */
export const OP_KINDS = {
  addColumn: 'ADDS_COLUMN',
  addConstraint: 'ADDS_CONSTRAINT',
  addEnumValue: 'ADDS_ENUM_LABEL',
  addIndex: 'CREATES_OBJECT',
  alterColumn: 'ALTERS_OBJECT',
  alterColumnType: 'ALTERS_OBJECT',
  alterDefaultPrivileges: 'CHANGES_PRIVILEGES',
  alterExtension: 'REPLACES_DEFINITION',
  alterIndex: 'ALTERS_OBJECT',
  alterPolicy: 'CHANGES_POLICY',
  alterPublication: 'CHANGES_REPLICATION',
  alterSequence: 'ALTERS_OBJECT',
  alterTable: 'ALTERS_OBJECT',
  alterTrigger: 'CHANGES_TRIGGER',
  alterType: 'ALTERS_OBJECT',
  alterView: 'REPLACES_DEFINITION',
  attachPartition: 'ALTERS_OBJECT',
  backfill: 'BATCHED_BACKFILL',
  changeOwner: 'CHANGES_PRIVILEGES',
  comment: 'METADATA_ONLY',
  copyRows: 'REWRITES_TABLE',
  createExtension: 'CREATES_OBJECT',
  createFunction: 'CREATES_OBJECT',
  createObject: 'CREATES_OBJECT',
  createPolicy: 'CHANGES_POLICY',
  createPublication: 'CHANGES_REPLICATION',
  createSchema: 'CREATES_OBJECT',
  createSequence: 'CREATES_OBJECT',
  createTable: 'CREATES_OBJECT',
  createTrigger: 'CHANGES_TRIGGER',
  createType: 'CREATES_OBJECT',
  createView: 'CREATES_OBJECT',
  detachPartition: 'DETACHES_PARTITION',
  disableRls: 'DISABLES_RLS',
  dropColumn: 'DROPS_OBJECT',
  dropConstraint: 'DROPS_CONSTRAINT',
  dropDefault: 'ALTERS_OBJECT',
  dropExtension: 'DROPS_EXTENSION',
  dropFunction: 'DROPS_OBJECT',
  dropIndex: 'DROPS_INDEX',
  dropNotNull: 'DROPS_CONSTRAINT',
  dropObject: 'DROPS_OBJECT',
  dropPolicy: 'CHANGES_POLICY',
  dropPublication: 'CHANGES_REPLICATION',
  dropSchema: 'DROPS_OBJECT',
  dropSequence: 'DROPS_OBJECT',
  dropTable: 'DROPS_OBJECT',
  dropTrigger: 'CHANGES_TRIGGER',
  dropType: 'DROPS_OBJECT',
  dropView: 'DROPS_OBJECT',
  enableRls: 'CHANGES_POLICY',
  grant: 'CHANGES_PRIVILEGES',
  renameColumn: 'RENAMES_OBJECT',
  renameEnumValue: 'RENAMES_OBJECT',
  renameObject: 'ALTERS_OBJECT',
  renameTable: 'RENAMES_OBJECT',
  replaceFunction: 'REPLACES_DEFINITION',
  replaceView: 'REPLACES_DEFINITION',
  revoke: 'CHANGES_PRIVILEGES',
  setDefault: 'ALTERS_OBJECT',
  setNotNull: 'ADDS_CONSTRAINT',
  /** A `SET` that the later operations rely on. A runner that resumes a plan runs it again. */
  setting: 'METADATA_ONLY',
  /** Hand-written SQL. */
  sql: 'UNKNOWN_EFFECT',
  /** A difference that sbt cannot make. `note` says which, and its SQL raises that as an error. */
  unsupported: 'UNSUPPORTED_CHANGE',
  validateConstraint: 'VALIDATES_CONSTRAINT',
} as const satisfies Record<string, RiskCode>;

export type OpKind = keyof typeof OP_KINDS;

/** One statement of a plan, as plain data. */
export interface MigrationOp {
  kind: OpKind;
  objectId: string;
  /** One statement without a semicolon. Only the kind `sql` may hold several. */
  sql: string;
  /** The id of the table that it changes, or whose index, policy or trigger it changes. */
  table?: string;
  /** What it risks on the schema that it was planned for. When absent, the risk of its kind. */
  reasons?: RiskCode[];
  /** `none` cannot run in a transaction. `new` must wait until all before it is committed. */
  transaction?: 'none' | 'new';
  /** For an object that is dropped and made again only because it is in the way: the id of what it is in the way of. */
  makesWayFor?: string;
  /** For a `backfill`: the rows in one batch. */
  batchSize?: number;
  /** What a reviewer should know. */
  note?: string;
  /** What its reversal cannot bring back. */
  irreversible?: string;
  /** Its share of the reversal. An empty list means that other operations of its plan undo it. */
  undo?: UndoStep[];
}

export interface UndoStep {
  /** Tells apart the reversals of plans that were joined into one list. */
  plan: string;
  /** Its place in the plan's reversal. */
  position: number;
  op: MigrationOp;
}
