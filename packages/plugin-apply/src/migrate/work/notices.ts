import type { ToolContext, Ui } from '@sbtools/sdk';

/** `message` is a file and line, and then what psql would print. */
export const showNotice = (ui: Ui, message: string): void =>
  /:\d+: WARNING: /.test(message) ? ui.warn(message) : ui.note(message);

/** The warnings that this command has shown before it began to write, and that its summary need not repeat. */
export const shownWarnings = (ctx: ToolContext): Set<string> => ctx.memo('shown warnings', () => new Set());

export function warnOnce(ctx: ToolContext, warnings: readonly string[]): void {
  for (const warning of warnings) {
    if (!shownWarnings(ctx).has(warning)) ctx.ui.warn(warning);
    shownWarnings(ctx).add(warning);
  }
}
