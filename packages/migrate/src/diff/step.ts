import type { MigrationOp, OpKind } from '../operations/index.js';

/** Names a thing that steps make, use or take away, such as `table:public.users`. */
export type Key = string;

/** Where no dependency decides, steps run in this order: additive first, destructive last. */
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

/** A statement with what orders it. One without `sql` only passes an order on. */
export interface Step extends Partial<Pick<MigrationOp, 'kind' | 'sql' | 'reasons' | 'note' | 'irreversible'>> {
  /** When absent, that of its kind of object. */
  phase?: Phase;
  /** `alone` runs outside any transaction. `validate` scans a table, so no earlier lock may still be held. */
  mode?: 'alone' | 'validate';
  /** The object exists, or is gone, after this step. The first step of a create or drop, unless another says so. */
  main?: boolean;
  /** It waits for what the object's new form depends on. The first step of a create, unless another says so. */
  binds?: boolean;
  /** It lets go of what the old form depended on. The last step of a drop, unless another says so. */
  unbinds?: boolean;
  /** Runs before the steps that need or prefer these. */
  provides?: Key[];
  needs?: Key[];
  /** Like `needs`, but given up to break a cycle. */
  prefers?: Key[];
  /** Runs before the steps that remove these. */
  releases?: Key[];
  /** Runs before the steps that provide or await these. */
  removes?: Key[];
  awaits?: Key[];
}

export const step = (kind: OpKind, sql: string, rest: Step = {}): Step => ({ kind, sql, ...rest });

export const unsupported = (reason: string): Step => ({ kind: 'unsupported', note: reason });

/** A step in a plan. */
export interface PlacedStep extends Step {
  /** The key of the object that it belongs to. */
  owner: Key;
  subject: Pick<MigrationOp, 'objectId' | 'table' | 'makesWayFor'>;
  phase: Phase;
  /** A drop, which waits until something needs it or the plan ends. */
  lazy: boolean;
  previous: PlacedStep | undefined;
}
