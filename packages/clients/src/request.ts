/** In the application's code. The path is from the project root, and lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** `user` is anon or authenticated. `unknown` is a client whose key could not be traced. */
export type ClientRole = 'user' | 'service' | 'unknown';

export type Command = 'select' | 'insert' | 'update' | 'delete';

/** Stands in a string for a part that is built at run time. */
export const HOLE = '\u0000';

export interface Text {
  text: string;
  at: Place;
}

/** The keys of a row or of a function's arguments. `isOpen` says that there may be more. */
export interface Keys {
  keys: Text[];
  isOpen: boolean;
}

/** One request that the application makes through supabase-js, as far as its code tells. It holds names, and no values. */
export interface Request {
  kind: 'table' | 'function' | 'bucket' | 'realtime';
  schema: string;
  name: string;
  role: ClientRole;
  at: Place;
  command?: Command;
  /** Select strings, which also stand for what a write returns. */
  selects: Text[];
  /** What filters and orderings name, each with the embeds that lead to it: `teams.name`. */
  columns: Text[];
  /** The rows that it writes, or the function's arguments. There is one entry for each way that the code can go. */
  rows: Keys[];
  /** It is made only after another call has failed, as code does that serves an older schema too. */
  isFallback?: boolean;
  upsert?: { onConflict?: Text; ignoresDuplicates: boolean };
}

/** A call, or a part of one, that is built at run time. It is neither broken nor safe. */
export interface Unread {
  at: Place;
  what: string;
}

export interface Calls {
  requests: Request[];
  unread: Unread[];
}
