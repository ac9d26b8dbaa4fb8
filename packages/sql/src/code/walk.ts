import type { Instruction } from './model.js';

/** Every instruction of a body in the order written, whatever its conditions come to. Handlers are included. */
export function instructionsIn<Statement>(body: readonly Instruction<Statement>[]): Instruction<Statement>[] {
  return body.flatMap((instruction) => [instruction, ...instructionsIn(childrenOf(instruction))]);
}

function childrenOf<Statement>(instruction: Instruction<Statement>): Instruction<Statement>[] {
  if (instruction.run === 'if') return instruction.branches.flatMap(([, body]) => body);
  if (instruction.run === 'block') return [instruction.body, ...(instruction.handlers ?? [])].flat();
  return instruction.run === 'loop' ? instruction.body : [];
}
