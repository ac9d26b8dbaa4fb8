import type { Notice } from '@sbtools/postgres';
import { redactSecrets } from '@sbtools/sdk';

/** More are shown, but not recorded. */
const MAX_RECORDED = 100;
const MAX_LENGTH = 2000;

/** A file's own BEGIN draws this warning, because sbt has opened the transaction already. */
const ALREADY_IN_TRANSACTION = '25001';

export function formatNotice(message: string, { severity = 'NOTICE', detail, hint }: Notice): string {
  const lines = [`${severity}: ${message}`, detail && `DETAIL: ${detail}`, hint && `HINT: ${hint}`];
  return redactSecrets(lines.filter(Boolean).join('\n'));
}

/** Collects what the server says about a file's statements, and nothing that it says about sbt's own. */
export class NoticeLog {
  private current: { notices: string[]; show(text: string): void } | undefined;
  private isListening = false;

  readonly receive = (message: string, notice: Notice = {}): void => {
    if (this.isListening && notice.code !== ALREADY_IN_TRANSACTION) this.add(formatNotice(message, notice));
  };

  /** Sends what follows to a step's list. */
  startStep(notices: string[], show: (text: string) => void): void {
    this.current = { notices, show };
  }

  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    this.isListening = true;
    try {
      return await work();
    } finally {
      this.isListening = false;
    }
  }

  add(text: string): void {
    const { notices = [], show } = this.current ?? {};
    show?.(text);
    // A warning must not be crowded out by a loop's notices.
    const limit = text.startsWith('WARNING') ? 2 * MAX_RECORDED : MAX_RECORDED;
    if (notices.length < limit) notices.push(text.slice(0, MAX_LENGTH));
  }

  /** For a step that is about to run again. */
  discardCurrent(): void {
    this.current?.notices.splice(0);
  }
}
