import { SbtError } from '@sbtools/sdk';

/** A question that was cancelled ends the command. */
export function answered(answer: string | undefined): string {
  if (answer !== undefined) return answer;
  throw new SbtError('CANCELLED', 'Cancelled', { hint: 'Run the command again.' });
}
