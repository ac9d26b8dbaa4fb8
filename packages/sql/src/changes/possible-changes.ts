import type { Change, Instruction } from './model/index.js';

function changesIn(instruction: Instruction): Change[] {
  if ('statement' in instruction) return possibleChanges(instruction.statement.changes);
  if (instruction.run === 'loop') return instruction.body.flatMap(changesIn);
  if (instruction.run === 'if') return instruction.branches.flatMap(({ body }) => body.flatMap(changesIn));
  if (instruction.run !== 'block') return [];
  const { body, handlers = [] } = instruction.program;
  return [...body, ...handlers.flatMap((handler) => handler.body)].flatMap(changesIn);
}

/** The changes, each DO block followed by all that it may run, whatever its conditions come to. */
export const possibleChanges = (changes: readonly Change[]): Change[] =>
  changes.flatMap((change) =>
    change.kind === 'do' ? [change, ...changesIn({ run: 'block', program: change.program })] : change,
  );
