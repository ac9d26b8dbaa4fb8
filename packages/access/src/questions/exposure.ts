// What the analysis tells the rules. It is plain data.

import type { Command } from '@sbtools/schema/access';
import type { Goal } from './goals.js';
import type { Cause } from './openings.js';

/** Something that a caller can do to rows that are not theirs. */
export interface Harm {
  table: string;
  command: Command;
  /** For a read through a function or a view: the columns that it gives. `*` is all, and `''` a count or a sum. */
  columns?: string[];
  /** For a row that is put into what is another's: the column that puts it there. */
  placement?: { kind: 'forged' | 'planted'; column: string; parent?: string };
  /** It may well be meant. */
  isMinor?: boolean;
}

export interface Exposure extends Harm {
  role: string;
  cause: Cause;
  /** For the cause `unset`. */
  setting?: string;
  /** What the caller does, as a phrase that can follow "can". */
  step: string;
}

/** Where a way in of several steps has to be stopped. */
export interface Flaw {
  through: 'policy' | 'function' | 'sign-up' | 'read';
  /** The id of the policy, function, view or table. */
  objectId: string;
  table: string;
  column: string;
  /** Other columns that the same write sets to get in. */
  others: string[];
  command: Command;
}

export interface Escalation {
  role: string;
  flaw: Flaw;
  /** Of the worst way. */
  steps: string[];
  /** What the steps open, worst first, each with the id of what believes them. */
  harms: (Harm & { through: string })[];
}

export interface Undecided {
  /** The policy, function or view. */
  objectId: string;
  reasons: string[];
}

export const harmOf = ({ table, command, column, placement, isMinor }: Goal): Harm => ({
  table: table.id,
  command,
  columns: column === undefined ? undefined : [column],
  placement: placement && {
    kind: placement.kind,
    column: placement.link.column,
    parent: placement.link.target?.table.id,
  },
  isMinor: isMinor || placement?.isDoubtful || undefined,
});
