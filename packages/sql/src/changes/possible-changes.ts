import { instructionsIn } from '../code/index.js';
import type { Change, Program } from './model/index.js';

const changesIn = (program: Program): Change[] =>
  instructionsIn([program]).flatMap((each) => ('statement' in each ? (each.statement?.changes ?? []) : []));

/** The changes, each DO block followed by all that it may run, whatever its conditions come to. */
export const possibleChanges = (changes: readonly Change[]): Change[] =>
  changes.flatMap((change) =>
    change.kind === 'do' ? [change, ...possibleChanges(changesIn(change.program))] : change,
  );
