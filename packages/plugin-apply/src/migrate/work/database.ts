import { readSearchPath, withHistory } from '@sbtools/migrate/ledger';
import {
  type Adapter,
  CONNECTION_REFUSED,
  connect,
  localDatabaseExists,
  replayMigrations,
  resolveTarget,
  rolesFile,
  using,
  withLocalDatabase,
  withShadow,
  withTarget,
} from '@sbtools/postgres';
import { codeOf, SbtError, type ToolContext } from '@sbtools/sdk';
import { projectIdentity } from './project-history.js';

export const NO_DATABASE_YET = 'the embedded Postgres, which nothing has been applied to';

type Work<Result> = (adapter: Adapter) => Promise<Result>;

/** Runs `work` with the ledger's history for this project. */
const inProject =
  <Result>(ctx: ToolContext, work: Work<Result>): Work<Result> =>
  (adapter) =>
    withHistory(adapter, projectIdentity(ctx), async () => {
      const { schema } = await readSearchPath(adapter);
      if (schema !== 'public') ctx.ui.note(`Schema: ${schema}`);
      return work(adapter);
    });

/** Gives nothing when only the embedded Postgres is left. */
async function connectToServer(ctx: ToolContext): Promise<Adapter | undefined> {
  const target = resolveTarget(ctx);
  if (target.kind === 'embedded') return undefined;
  try {
    const adapter = await connect(target.url, { readOnly: true });
    ctx.ui.note(`Database: ${target.label} (${target.origin})`);
    return adapter;
  } catch (error) {
    if (target.kind === 'named' || codeOf(error) !== CONNECTION_REFUSED) throw error;
    ctx.ui.warn(
      `The local Supabase is not running on port ${target.address.port}, so the embedded Postgres is used instead.`,
    );
    return undefined;
  }
}

/**
 * Reads the database that `migrate apply` writes to. A throwaway with the history replayed would say nothing of what
 * is pending, so `otherwise` answers while `.sbt/local-db` does not exist.
 */
export async function readLedgerDatabase<Result>(
  ctx: ToolContext,
  work: Work<Result>,
  otherwise: () => Promise<Result> | Result,
): Promise<Result> {
  const server = await connectToServer(ctx);
  if (server) return using(server, inProject(ctx, work));
  const isThere = localDatabaseExists(ctx);
  if (!isThere) ctx.ui.note(`Database: ${NO_DATABASE_YET}`);
  if (!isThere) return otherwise();
  ctx.ui.progress('Starting the embedded Postgres');
  return withLocalDatabase(ctx, (adapter) => {
    ctx.ui.note(`Database: ${adapter.label}`);
    return inProject(ctx, work)(adapter);
  });
}

/** The same, with an empty throwaway in place of a `.sbt/local-db` that does not exist. */
export function readLedgerOrEmpty<Result>(ctx: ToolContext, work: Work<Result>): Promise<Result> {
  return readLedgerDatabase(ctx, work, () => {
    ctx.ui.progress('Starting the embedded Postgres');
    return withShadow(ctx, { profile: ctx.settings().profile }, async (shadow) => {
      await replayMigrations(shadow, rolesFile(ctx));
      return work({ ...shadow, label: NO_DATABASE_YET });
    });
  });
}

export const writeDatabase = <Result>(ctx: ToolContext, work: Work<Result>): Promise<Result> =>
  withTarget(ctx, { readOnly: false }, inProject(ctx, work));

/** A database off this machine is changed only on the user's word. */
export async function confirmIfRemote(
  ctx: ToolContext,
  adapter: Adapter,
  action: string,
  showWhat: () => void,
): Promise<void> {
  if (!adapter.address || adapter.address.isLocal || ctx.options.yes) return;
  if (ctx.ui.interactive) showWhat();
  if (await ctx.ui.confirm(`${action} on ${adapter.label}?`)) return;
  throw new SbtError('NOT_CONFIRMED', `${adapter.label} is not on this machine, and the change was not confirmed`, {
    hint: 'Nothing was changed. To go on without being asked, add --yes.',
    refusal: true,
  });
}
