import type { Command } from '../model/model.js';
import type { Step } from './action.js';
import type { Client } from './client.js';
import type { Premise } from './premises.js';

/** The excuse for a row that names the victim but stays the caller's: a message, a transfer, a private bookmark. */
export const OWN_ROW = "the row is the caller's own";

/** A row that is not the caller's was read or written. */
export interface Hit {
  tableId: string;
  command: Command;
  /** Why this is no harm. */
  excuse?: string;
  /** The marks that a read showed. */
  tokens?: string[];
  /** What happened, where the command does not say it. */
  effect?: string;
  /** The new row names the victim, and not the caller. */
  isForged?: boolean;
  /** It only fills an empty place in the row with the caller's id. */
  isClaim?: boolean;
  /** It is harm only if the caller reaches more afterwards. */
  mustGain?: boolean;
}

/** Steps that end with a row of another's. */
export interface Path {
  client: Client;
  premise?: Premise;
  steps: Step[];
  hit: Hit;
}
