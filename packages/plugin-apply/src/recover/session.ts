import { withRunnerLock } from '@sbtools/migrate/ledger';
import * as recovery from '@sbtools/migrate/recovery';
import { type Adapter, localDatabaseExists, resolveTarget, withTarget } from '@sbtools/postgres';
import { SbtError, type ToolContext } from '@sbtools/sdk';

export interface Session {
  adapter: Adapter;
  recovery: typeof recovery;
  /** Goes on only with --yes, or a yes in the terminal. */
  confirm(question: string): Promise<void>;
  /** Deletes artifacts while no migration runs. */
  purge(names: string[]): Promise<void>;
}

/** With no database named and nothing ever applied to the embedded one, nothing can have been kept. */
export const hasNoDatabase = (ctx: ToolContext): boolean =>
  resolveTarget(ctx).kind === 'embedded' && !localDatabaseExists(ctx);

export function openSession<Result>(ctx: ToolContext, work: (session: Session) => Promise<Result>): Promise<Result> {
  if (hasNoDatabase(ctx)) {
    throw new SbtError('NO_DATABASE', 'No database is named, and nothing has been applied to the embedded one', {
      hint: 'Give --db-url or --env, or set DATABASE_URL.',
    });
  }
  async function confirm(question: string): Promise<void> {
    if (ctx.options.yes || (await ctx.ui.confirm(question))) return;
    throw new SbtError('NOT_CONFIRMED', `Not confirmed: ${question}`, {
      hint: 'Run it again with --yes.',
      refusal: true,
    });
  }
  // Not `readOnly`: that would give a throwaway in place of the embedded database that holds the data.
  return withTarget(ctx, { readOnly: false }, (adapter) => {
    const purge = (names: string[]): Promise<void> =>
      withRunnerLock(adapter, { onNote: ctx.ui.note }, () => recovery.purgeArtifacts(adapter, names));
    return work({ adapter, recovery, confirm, purge });
  });
}
