import type { Ui } from '@sbtools/sdk';

/** `message` is a file and line, and then what psql would print. */
export const showNotice = (ui: Ui, message: string): void =>
  /:\d+: WARNING: /.test(message) ? ui.warn(message) : ui.note(message);
