import { inspect } from 'node:util';
import { redactSecrets, toSbtError } from '@sbtools/sdk';
import type { Terminal } from './terminal.js';
import { printable } from './text.js';

/** Prints an error as the contract has it, and gives the exit code. */
export function reportError(
  thrown: unknown,
  terminal: Terminal,
  { json, debug }: { json: boolean; debug: boolean },
): number {
  const error = toSbtError(thrown);
  const [message, hint] = [redactSecrets(error.message), redactSecrets(error.hint)];
  const style = terminal.errorStyle;
  if (json) terminal.printJson({ status: 'error', error: { code: error.code, message, hint } });
  else {
    const label = style.bold(style.tone('bad', error.refusal ? 'refused' : 'error'));
    terminal.printAside(`${label} ${printable(message)}\n${style.accent('next')} ${printable(hint)}\n`);
  }
  if (debug) terminal.printAside(`${printable(redactSecrets(stackOf(error)))}\n`);
  return error.refusal ? 1 : 2;
}

/** Stacks only: an error's other fields can hold connection settings. */
function stackOf(error: unknown): string {
  if (!(error instanceof Error)) return inspect(error, { depth: 0 });
  return `${error.stack}${error.cause === undefined ? '' : `\nCaused by ${stackOf(error.cause)}`}`;
}
