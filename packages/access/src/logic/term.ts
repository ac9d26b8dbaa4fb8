import type { Atom } from './formula.js';

export type Scalar = string | number | boolean | null;

/** Whose an id is. All ids of one party are taken as equal, and `fresh` is that of a row that has just been made. */
export type Side = 'caller' | 'victim' | 'fresh';

/** Where a variable's value comes from, which says who decides it. */
export type Provenance =
  /** The caller chooses it: an argument, a value that they write, a header, their `user_metadata`. */
  | 'input'
  /** It is the caller's but given to them: a claim, or a column of their profile. */
  | 'granted'
  /** A column of the caller's own rows, or of their own tenant's. It may hold anything. */
  | 'own'
  /** A column of the victim's rows. */
  | 'victim'
  /** A column of a table that is nobody's, or something like the time. */
  | 'stored'
  /** It comes from code that cannot be read or decided. */
  | 'unknown'
  /** The caller has a row in a table. */
  | 'presence'
  /** The caller has a row in a table in which having a row is a privilege. */
  | 'privilege'
  /** A claim, a setting or the caller's tenant is not set. */
  | 'unset'
  /** The caller has taken an earlier step. */
  | 'step';

export interface VariableTraits {
  provenance: Provenance;
  /** It is an id. */
  side?: Side;
  table?: string;
  column?: string;
  /** For messages: the claim, or what could not be read. */
  label?: string;
  isNotNull?: boolean;
  isBoolean?: boolean;
  /** The labels of its enum type, in order. */
  labels?: readonly string[];
  /** An id in a column that some rows leave NULL. */
  isOptional?: boolean;
  isMetadata?: boolean;
  isDigest?: boolean;
  /** It picks between whole rows, as an id that the caller gives does. Diagrams stay small if they test it first. */
  isSelector?: boolean;
  /** It is the outcome of a test or an operation that is not worked out. */
  isOpaque?: boolean;
  /** The name of an argument that is in this text without quoting. */
  interpolatedArgument?: string;
  /** The values that an UPDATE replaces with it. */
  replaces?: readonly object[];
  /** A count or a length: how many it is among the rows of the model. */
  size?: number;
}

export interface Variable extends VariableTraits {
  kind: 'variable';
  id: number;
  /** The variable that it was computed from. */
  parent?: Variable;
  atoms?: Map<string, Atom>;
  children?: Map<string, Variable>;
}

let variables = 0;

export const variable = (traits: VariableTraits, parent?: Variable): Variable => ({
  kind: 'variable',
  id: ++variables,
  provenance: traits.provenance,
  side: traits.side,
  table: traits.table,
  column: traits.column,
  label: traits.label,
  isNotNull: traits.isNotNull,
  isBoolean: traits.isBoolean,
  labels: traits.labels,
  isOptional: traits.isOptional,
  isMetadata: traits.isMetadata,
  isDigest: traits.isDigest,
  isSelector: traits.isSelector,
  isOpaque: traits.isOpaque,
  interpolatedArgument: traits.interpolatedArgument,
  replaces: traits.replaces,
  size: traits.size,
  parent,
  atoms: undefined,
  children: undefined,
});

/** The result of an operation on a variable. The same operation gives the same result, so repeated tests agree. */
export function derivedFrom(parent: Variable, operation: string, traits?: Partial<VariableTraits>): Variable {
  parent.children ??= new Map();
  let child = parent.children.get(operation);
  if (!child) {
    const { provenance, table, column, label, isMetadata, isDigest, interpolatedArgument } = parent;
    child = variable(
      { provenance, table, column, label, isMetadata, isDigest, interpolatedArgument, ...traits },
      parent,
    );
    parent.children.set(operation, child);
  }
  return child;
}

/** Whether it is stored data or computed from some, and so says nothing of who the caller is. */
export const isData = ({ provenance, side, label }: Variable): boolean =>
  !side && label === undefined && (provenance === 'victim' || provenance === 'own' || provenance === 'stored');

const NULL_KEY = '\0null';

/** Constants are compared as text, since casts are ignored. */
export const keyOf = (value: Scalar): string => (value === null ? NULL_KEY : String(value));
export const keyOfSide = (side: Side): string => `\0${side}`;
export const isNullKey = (key: string): boolean => key === NULL_KEY;
/** Whether it stands for a constant of the code, rather than for NULL or an id. */
export const isLiteralKey = (key: string): boolean => !key.startsWith('\0');
