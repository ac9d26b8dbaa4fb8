import type { Flows, Slot, Usage } from './flows.js';

/** One of the things that an expression's value may come from. */
export interface Term {
  slot?: Slot;
  /** Tells apart the FROM clauses that slots are read in. */
  clause?: object;
  constant?: string;
  /** The slot is a path that was split into its segments. */
  isSplit?: boolean;
  /** It is a whole row. */
  row?: RowTerms;
  /** It is these pieces, concatenated. */
  pieces?: Term[][];
  /** It is a JSON object that was built with these keys. */
  entries?: [key: string, terms: Term[]][];
}

export interface RowTerms {
  /** Absent where any name may be a column. */
  columns?: string[];
  get(column: string): Term[];
}

export interface Scope {
  usage: Usage;
  sources: Map<string, RowTerms>;
  withQueries: Map<string, RowTerms>;
  variables: Map<string, Term[]>;
  /** Where unqualified names are looked up first. */
  schema: string;
  /** How many calls deep it is. */
  depth: number;
  outer?: Scope;
}

export const constantsOf = (terms: readonly Term[] = []): string[] => terms.flatMap(({ constant }) => constant ?? []);

/** A row of one column stands for that column, and a concatenation for its pieces that vary. */
export function scalars(terms: readonly Term[]): Term[] {
  return terms.flatMap((term): Term[] => {
    if (term.pieces) return scalars(term.pieces.flat()).filter(({ slot }) => slot !== undefined);
    if (!term.row) return [term];
    const [only, second] = term.row.columns ?? [];
    return only !== undefined && second === undefined ? scalars(term.row.get(only)) : [];
  });
}

/** A field of a row, or a key of a JSON value. */
export function fieldOf(flows: Flows, terms: readonly Term[], key: string): Term[] {
  return terms.flatMap(({ row, slot, clause, entries }): Term[] => {
    if (entries) return entries.flatMap(([name, held]) => (name === key ? held : []));
    if (row) return row.get(key);
    return slot === undefined ? [] : [{ slot: flows.part(slot, key), clause }];
  });
}

/** The items of an array literal, or else the text itself. */
export const itemsOf = (text: string): string[] =>
  /^\{([^{}:]*)\}$/
    .exec(text)?.[1]
    ?.split(',')
    .map((item) => item.trim().replace(/^"|"$/g, '')) ?? [text];
