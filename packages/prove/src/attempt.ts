import { type Adapter, postgresFields } from '@sbtools/postgres';
import { messageOf, SbtError } from '@sbtools/sdk';

export interface Refusal {
  code: string;
  message: string;
  constraint?: string;
  column?: string;
}

export type Attempt<Result> = { result: Result; refusal?: undefined } | { result?: undefined; refusal: Refusal };

/** Runs `work` in a savepoint, which is kept only if asked for. An error of SQL is an answer; any other is thrown. */
export async function attempt<Result>(
  database: Adapter,
  work: () => Promise<Result>,
  keep = false,
): Promise<Attempt<Result>> {
  const undo = 'rollback to attempt; release attempt';
  await database.exec('savepoint attempt');
  try {
    const result = await work();
    await database.exec(keep ? 'release attempt' : undo);
    return { result };
  } catch (error) {
    const { code, constraint, column } = postgresFields(error);
    if (error instanceof SbtError || code === undefined) throw error;
    await database.exec(undo);
    return { refusal: { code, message: messageOf(error), constraint, column } };
  }
}
