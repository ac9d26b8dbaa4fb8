import type { Finding } from '@sbtools/sdk';

type About = Pick<Finding, 'code' | 'severity' | 'objectId' | 'file' | 'line' | 'message'>;

export interface FixResult {
  /** The gate's verdict with the fixes in place, unless they were declined at the prompt. */
  status: 'pass' | 'fail' | 'declined';
  written: boolean;
  fixed: (About & { title: string })[];
  skipped: (About & { reason: string })[];
  files: { path: string; change: 'edited' | 'added' }[];
  /** Unified, with secrets redacted. */
  diff: string;
  /** The diff was shown before the prompt. */
  wasShown: boolean;
  warnings: string[];
}
