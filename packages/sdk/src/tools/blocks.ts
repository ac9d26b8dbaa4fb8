import type { Finding } from '../findings.js';

export type Tone = 'good' | 'warn' | 'bad' | 'muted';

export type Cell = string | number | { text: string; tone: Tone };

/** A result described for people, as plain data. The edge decides on colour, width and escaping. */
export type Block =
  | { kind: 'heading'; text: string }
  | { kind: 'text'; text: string; tone?: Tone }
  | { kind: 'list'; items: string[] }
  | { kind: 'fields'; fields: [label: string, value: Cell][] }
  | { kind: 'table'; columns: string[]; rows: Cell[][] }
  /** SQL for reading. Secrets in it are redacted. */
  | { kind: 'sql'; sql: string; isDiff?: boolean }
  /**
   * `all` turns off the folding of long tails into counts. Lines are quoted from `commit`, if it is given.
   * `recap` gives only that many, on a line each.
   */
  | { kind: 'findings'; findings: Finding[]; all?: boolean; commit?: string; recap?: number }
  /** Commands to run next, each with its purpose. */
  | { kind: 'next'; steps: [command: string, purpose: string][] }
  /** Output for another program, printed byte for byte. */
  | { kind: 'raw'; text: string };
