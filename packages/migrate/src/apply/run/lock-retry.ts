import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '@sbtools/sdk';

/** Supabase's API gives up on an anonymous request after three seconds, and requests queue behind a waiting DDL. */
export const DEFAULT_LOCK_TIMEOUT_MS = 2000;
export const DEFAULT_LOCK_RETRIES = 7;

const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [250, 5000];
const [LOCK_NOT_AVAILABLE, DEADLOCK] = ['55P03', '40P01'];

export function isLockFailure(error: unknown): boolean {
  if ([LOCK_NOT_AVAILABLE, DEADLOCK].includes(codeOf(error) ?? '')) return true;
  return error instanceof Error && error.cause !== undefined && isLockFailure(error.cause);
}

/** It doubles up to a cap. Half of it is random, so that a periodic blocker is not met in step. */
export const pauseBefore = (retry: number, random: number): number =>
  Math.round(Math.min(FIRST_PAUSE_MS * 2 ** (retry - 1), LONGEST_PAUSE_MS) * (0.5 + random / 2));

/** `attempt` must leave nothing behind when it fails. */
export async function retryOnLockFailure<Result>(
  retries: number,
  attempt: () => Promise<Result>,
  onRetry: (retry: number, error: unknown) => void,
): Promise<Result> {
  for (let retry = 1; ; retry++) {
    try {
      return await attempt();
    } catch (error) {
      if (retry > retries || !isLockFailure(error)) throw error;
      onRetry(retry, error);
      await sleep(pauseBefore(retry, Math.random()));
    }
  }
}
