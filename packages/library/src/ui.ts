import { redactSecrets } from '@sbtools/sdk';

const printer =
  (label: string) =>
  (message: string): void => {
    process.stderr.write(`${label}${redactSecrets(message)}\n`);
  };

/**
 * Messages for code that has no tool context. They go to stderr, so that `--json` stays one document. A tool should use
 * `ctx.ui`, which also reaches the dashboard.
 */
export const ui: Readonly<Record<'info' | 'success' | 'warn' | 'error', (message: string) => void>> = {
  info: printer(''),
  success: printer(''),
  warn: printer('warning '),
  error: printer('error '),
};
