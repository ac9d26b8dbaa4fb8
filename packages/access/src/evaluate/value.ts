// Logic is evaluated for one situation: a stranger, with no rights of their own, tries for someone else's row.
// They choose the arguments and their own user_metadata.

/** What would have to be so for a condition that fails the stranger to hold. */
export type Tie =
  /** The row is the caller's, or their tenant's. */
  | 'own'
  /** The caller is privileged, or knows a secret. */
  | 'gated';

/** A column of the caller's own row that a condition believes. */
export interface Trust {
  table: string;
  column: string;
  /** The column that says whose row it is. */
  userColumn: string;
  /** `role` is compared with a constant; `tenant` picks the rows that the caller reaches. */
  use: 'role' | 'tenant';
}

/** A mistake that lets the stranger in. */
export type Flaw =
  | { kind: 'metadata' }
  | { kind: 'tautology'; column: string; table: string }
  /** Belonging to a tenant of their own is enough. `column` names the tenant in this table of memberships. */
  | { kind: 'membership'; column: string; table: string };

export interface Traits {
  tie?: Tie;
  trusts?: Trust[];
  flaw?: Flaw;
}

/** One entry of a FROM clause, while its query is evaluated. */
export interface Row {
  alias: string;
  /** The id of its table. */
  table?: string;
  /** Undefined when they are not known. */
  columns?: ReadonlyMap<string, Value | undefined>;
  /** What its other columns are. */
  rest?: Value;
  /** The column that a condition compares with the caller. */
  userColumn?: string;
  /** The column that a condition compares with the id of the caller's own tenant. */
  tenantColumn?: string;
  /** The columns that were read, with whether each met the row being judged. */
  used: Map<string, Trust['use']>;
}

export type Value = Traits &
  (
    | { kind: 'constant'; value: string | number | boolean | null }
    /** A condition that holds for some of other people's rows. */
    | { kind: 'maybe' }
    /** It depends on the caller in a way that is not understood. It never leads to an alarm. */
    | { kind: 'unknown' }
    /** The caller's id or email. */
    | { kind: 'self' }
    /** The name of the caller's role. */
    | { kind: 'role'; value: string }
    | { kind: 'claims' }
    /** Something of the caller's that they cannot choose: a claim, a value from their own row, or the id of their tenant. */
    | { kind: 'own'; isTenant?: boolean }
    /** The caller chooses it. `pasted` names an argument that is in it unquoted. A CASE has let it by if `isVetted`. */
    | { kind: 'chosen'; pasted?: string; isVetted?: boolean }
    | { kind: 'column'; name: string; row?: Row; isFilled?: boolean }
    /** Stored or computed, with no bearing on the caller. */
    | { kind: 'data' }
    | { kind: 'list'; items: Value[] }
    | { kind: 'raise' }
  );

export const constant = (value: string | number | boolean | null, traits: Traits = {}): Value => ({
  kind: 'constant',
  value,
  ...traits,
});

export const [TRUE, FALSE, NULL] = [constant(true), constant(false), constant(null)];
export const MAYBE: Value = { kind: 'maybe' };
export const UNKNOWN: Value = { kind: 'unknown' };
export const DATA: Value = { kind: 'data' };
export const RAISE: Value = { kind: 'raise' };

export const is = (value: Value, expected: boolean | null): boolean =>
  value.kind === 'constant' && value.value === expected;

/** Whether the stranger gets through. */
export const isOpen = (truth: Value): boolean => truth.kind === 'maybe' || is(truth, true);

export const fails = (truth: Value): boolean => is(truth, false) || is(truth, null) || truth.kind === 'raise';

const interned = new Map<string, Trust>();

/** Equal trusts are one object, which keeps their lists short and quick to merge. */
export function trust(fields: Trust): Trust {
  const key = Object.values(fields).join('\0');
  if (!interned.has(key)) interned.set(key, fields);
  return interned.get(key) ?? fields;
}

export function union(known: Trust[] | undefined, more: Trust[]): Trust[] {
  if (!known || known === more) return more;
  const added = more.filter((each) => !known.includes(each));
  return added.length > 0 ? [...known, ...added] : known;
}

/** The traits of several values together. `prefer` is the tie that wins when both occur. */
export function traitsOf(values: readonly Traits[], prefer: Tie = 'own'): Traits {
  const traits: Traits = {};
  for (const { tie, trusts, flaw } of values) {
    if (tie && traits.tie !== prefer) traits.tie = tie;
    if (trusts?.length) traits.trusts = union(traits.trusts, trusts);
    traits.flaw ??= flaw;
  }
  return traits;
}
