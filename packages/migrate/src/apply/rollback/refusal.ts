import { plural, SbtError } from '@sbtools/sdk';

export const refusal = (message: string, hint: string): SbtError =>
  new SbtError('CANNOT_ROLL_BACK', message, { hint, refusal: true });

export const WRITE_A_MIGRATION = 'Write a new migration that undoes it.';

/** Rows that a rollback cannot carry back to the old schema as they are. */
export interface Conflict {
  objectId: string;
  rows: number;
  /** Completes "3 rows …". */
  problem: string;
  /** `overwrite` resolves it. */
  canOverwrite: boolean;
}

export const describeConflict = ({ objectId, rows, problem }: Conflict): string =>
  `${objectId}: ${plural(rows, 'row')} ${problem}`;

export function refuseConflicts(id: string, conflicts: readonly Conflict[]): void {
  if (conflicts.length === 0) return;
  const lines = conflicts.map((conflict) => `  ${describeConflict(conflict)}`);
  const overwrite = conflicts.every(({ canOverwrite }) => canOverwrite)
    ? ' Or add --overwrite: the old values then come back, and what they replace is kept for sbt recover.'
    : ' Or put the kept data back without those constraints by sbt recover restore, and then run sbt migrate repair --reverted.';
  throw refusal(
    [`${id} cannot be rolled back without changing rows written since:`, ...lines].join('\n'),
    `Nothing was changed. Change or delete those rows, or write a new migration that converts them.${overwrite}`,
  );
}
