import type { MigrationOp, OpKind } from '../operations/index.js';

/** Names a thing that actions make, use or take away, such as `table:public.users`. */
export type Key = string;

/** Where no dependency decides, actions run in this order: additive first, destructive last. */
export const PHASES = [
  'schema',
  'extension',
  'defaultPrivileges',
  'type',
  'sequence',
  'other',
  'table',
  'column',
  'function',
  'constraint',
  'index',
  'view',
  'trigger',
  'policy',
  'access',
  'publication',
  'conversion',
  'late',
  'drop',
  'dropData',
] as const;
export type Phase = (typeof PHASES)[number];

/** A statement and its ordering constraints. An action without `sql` exists only to order others. */
export interface DiffAction extends Partial<Pick<MigrationOp, 'kind' | 'sql' | 'reasons' | 'note' | 'irreversible'>> {
  /** When absent, that of its kind of object. */
  phase?: Phase;
  /** `alone` runs outside any transaction. `validate` scans a table, so no earlier lock may still be held. */
  mode?: 'alone' | 'validate';
  /** It waits until something needs it or the plan ends, as every drop does. */
  lazy?: boolean;
  /** The object exists, or is gone, after this action. The first action of a create or drop, unless another says so. */
  main?: boolean;
  /** It runs after the new definition's dependencies exist. The first action of a create, unless another says so. */
  binds?: boolean;
  /** It releases the old definition's dependencies. The last action of a drop, unless another says so. */
  unbinds?: boolean;
  /** Runs before the actions that need or prefer these. */
  provides?: Key[];
  needs?: Key[];
  /** Like `needs`, but given up to break a cycle. */
  prefers?: Key[];
  /** Runs before the actions that remove these. */
  releases?: Key[];
  /** Runs before the actions that provide or await these. */
  removes?: Key[];
  awaits?: Key[];
}

export const sqlAction = (kind: OpKind, sql: string, rest: DiffAction = {}): DiffAction => ({ kind, sql, ...rest });

export const unsupported = (reason: string): DiffAction => ({ kind: 'unsupported', note: reason });

/** An action in a plan. */
export interface PlacedAction extends DiffAction {
  /** The key of the object that it belongs to. */
  owner: Key;
  subject: Pick<MigrationOp, 'objectId' | 'table' | 'makesWayFor'>;
  phase: Phase;
  lazy: boolean;
  previous: PlacedAction | undefined;
}
