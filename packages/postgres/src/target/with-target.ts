import { newerVersionWarning } from '@sbtools/schema';
import {
  codeOf,
  formatLocation,
  type Project,
  plural,
  type ReplayResult,
  SbtError,
  silentUi,
  type Ui,
} from '@sbtools/sdk';
import { type Adapter, using } from '../adapter.js';
import { CONNECTION_REFUSED } from '../connection/advice.js';
import { connect } from '../connection/connect.js';
import { replayHistory } from '../replay/replay.js';
import { withShadow } from '../shadow/with-shadow.js';
import { withLocalDatabase } from './local-database.js';
import { EMBEDDED_LABEL, resolveTarget, type ServerTarget, type Target } from './resolve-target.js';

export interface TargetInfo {
  /** The database in use, which after a fallback is not the one that `resolveTarget` gave. */
  target: Target;
  source: 'live' | 'embedded';
  /** For a throwaway that the history was replayed into. */
  replay?: ReplayResult;
  standIns?: string[];
}

const SERVER_VERSION = "select pg_catalog.current_setting('server_version_num')::int / 10000 as version";

type Work<Result> = (adapter: Adapter, info: TargetInfo) => Promise<Result>;

/**
 * Runs `work` on the project's database, and says which that is. With none, a read-only command gets a throwaway with
 * the history replayed, and any other the persistent `.sbt/local-db`.
 */
export async function withTarget<Result>(
  project: Project & { ui?: Ui },
  { readOnly }: { readOnly: boolean },
  work: Work<Result>,
): Promise<Result> {
  const { ui = silentUi } = project;
  const target = resolveTarget(project);
  if (target.kind !== 'embedded') {
    const adapter = await connectTo(target, readOnly, ui);
    if (adapter) {
      ui.note(`Database: ${target.label} (${target.origin})`);
      return using(adapter, async () => {
        const [server] = await adapter.query<{ version: number }>(SERVER_VERSION);
        const warning = newerVersionWarning(server?.version);
        if (warning) ui.warn(warning);
        return work(adapter, { target, source: 'live' });
      });
    }
  }
  if (readOnly) return withReplayedHistory(project, ui, work);
  ui.progress('Starting the embedded Postgres');
  return withLocalDatabase(project, (adapter) => {
    ui.note(`Database: ${adapter.label}`);
    return work(adapter, { target: { kind: 'embedded', label: adapter.label }, source: 'embedded' });
  });
}

/** Gives nothing when a read-only command can do without a stopped local Supabase. */
async function connectTo(target: ServerTarget, readOnly: boolean, ui: Ui): Promise<Adapter | undefined> {
  ui.progress(`Connecting to ${target.label}`);
  try {
    return await connect(target.url, { readOnly });
  } catch (error) {
    if (target.kind === 'named' || codeOf(error) !== CONNECTION_REFUSED) throw error;
    const problem = `The local Supabase is not running on port ${target.address.port}`;
    if (!readOnly) {
      throw new SbtError(CONNECTION_REFUSED, problem, {
        hint: 'Run supabase start, or name a database with --db-url.',
        cause: error,
      });
    }
    ui.warn(`${problem}, so ${EMBEDDED_LABEL} is used instead.`);
    return undefined;
  }
}

function withReplayedHistory<Result>(project: Project, ui: Ui, work: Work<Result>): Promise<Result> {
  // A missing folder should be said before the engine is started.
  project.sources();
  ui.note(`Database: ${EMBEDDED_LABEL}, with the migrations replayed`);
  ui.progress('Starting the embedded Postgres');
  return withShadow(project, { profile: project.settings().profile }, async (shadow) => {
    const replay = await replayHistory(shadow, project, {
      keepGoing: true,
      onFile: (path) => ui.progress(`Replaying ${path}`),
    });
    const [first, ...others] = replay.failures;
    if (first) {
      const more = others.length > 0 ? ` ${plural(others.length, 'later statement')} failed too.` : '';
      ui.warn(
        `The history does not replay: ${formatLocation(first)}: ${first.message}.${more} Going on without what failed.`,
      );
    }
    const target = { kind: 'embedded', label: EMBEDDED_LABEL } as const;
    return work(shadow, { target, source: 'embedded', replay, standIns: await shadow.standIns() });
  });
}
