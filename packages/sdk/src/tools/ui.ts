import type { Block } from './blocks.js';

/** How a tool talks to whoever runs it: a terminal, the dashboard or a program. */
export interface Ui {
  /** Whether questions can be asked. When false, `confirm` gives false and `ask` gives undefined. */
  interactive: boolean;
  /** What a long step is doing now. Each call replaces the last. */
  progress(message: string): void;
  /** A line that stays, beside the result: the target, a fallback, a finished step. */
  note(message: string): void;
  warn(message: string): void;
  /** Shows something ahead of a question. */
  show(blocks: Block[]): void;
  /** Enter alone answers no, unless `initial` says yes. */
  confirm(question: string, options?: { initial?: boolean }): Promise<boolean>;
  ask(question: string, options?: { choices?: readonly string[]; initial?: string }): Promise<string | undefined>;
  /** Streams output that is too large to return. It resolves when more may be written. */
  write(chunk: string): Promise<void>;
}

export const silentUi: Ui = {
  interactive: false,
  progress: () => {},
  note: () => {},
  warn: () => {},
  show: () => {},
  confirm: async () => false,
  ask: async () => undefined,
  write: async () => {},
};
