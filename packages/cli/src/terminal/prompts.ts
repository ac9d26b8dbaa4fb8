import * as clack from '@clack/prompts';

/** Cancelling counts as no. */
export async function confirm(message: string, { initial = false } = {}): Promise<boolean> {
  return (await clack.confirm({ message, initialValue: initial })) === true;
}

/** Undefined when cancelled. */
export async function ask(
  message: string,
  { choices, initial }: { choices?: readonly string[]; initial?: string } = {},
): Promise<string | undefined> {
  const answer = choices
    ? await clack.select({ message, options: choices.map((value) => ({ value })), initialValue: initial, maxItems: 12 })
    : await clack.text({ message, initialValue: initial });
  return clack.isCancel(answer) ? undefined : (answer ?? '');
}
