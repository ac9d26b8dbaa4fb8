import type { Adapter } from '@sbtools/postgres';
import { quoteIdent, quoteLiteral } from '@sbtools/schema';

interface Identity {
  sessionUser: string;
  role: string;
}

export interface RunnerSession {
  pid: number;
  /** Undoes whatever a file has done to the session. */
  resetSql: string;
  /** Until the end of the transaction, acts as the runner whatever role a file has set. */
  runnerRoleSql: string;
  /** For after a RESET: brings back a search path that the caller had SET, as if it had been in the URL. */
  restorePathSql?: string;
  /** Leaves the session as it was found. */
  restore(): Promise<void>;
}

const IDENTITY = `select session_user as "sessionUser", pg_catalog.current_setting('role') as role`;

const SESSION = `${IDENTITY}, pg_catalog.pg_backend_pid() as pid,
  array(select array[name, pg_catalog.current_setting(name)] from pg_catalog.pg_settings
    where source = 'session' and name !~ '^transaction_') as settings`;

/** These free the locks of a runner that is killed or cut off. The first is not available on every platform. */
const DEAD_RUNNER_SETTINGS = [
  ['client_connection_check_interval', '1s'],
  ['tcp_keepalives_idle', '30'],
  ['tcp_keepalives_interval', '10'],
  ['tcp_keepalives_count', '3'],
];

function setIdentitySql({ sessionUser, role }: Identity, scope: 'local' | 'session'): string {
  const roleName = role === 'none' ? role : quoteIdent(role);
  return `set ${scope} session authorization ${quoteLiteral(sessionUser)}; set ${scope} role ${roleName}`;
}

function configureSql(settings: readonly string[][]): string {
  const calls = settings.map((setting) => `pg_catalog.set_config(${setting.map(quoteLiteral).join(', ')}, false)`);
  return `select array[${calls.join(', ')}]::text[] is null`;
}

/** Sets the session up for migrating. Settings that the caller has SET stay in force for every file. */
export async function openRunnerSession(adapter: Adapter, lockTimeoutMs: number): Promise<RunnerSession> {
  const [found] = await adapter.query<Identity & { pid: number; settings: string[][] }>(SESSION);
  if (!found) throw new Error('the session gave no settings');
  const resetTo = (settings: readonly string[][]): string =>
    `reset all; ${setIdentitySql(found, 'session')}; ${configureSql([...found.settings, ...settings])}`;

  const canWatchClient =
    adapter.kind === 'server' &&
    (await adapter.exec(configureSql(DEAD_RUNNER_SETTINGS)).then(
      () => true,
      () => false,
    ));
  const configured = resetTo([['lock_timeout', `${lockTimeoutMs}`], ...(canWatchClient ? DEAD_RUNNER_SETTINGS : [])]);
  await adapter.exec(configured);
  const path = found.settings.find(([name]) => name === 'search_path');
  return {
    restorePathSql:
      path && `${configureSql([path])} from pg_catalog.pg_settings where name = 'search_path' and source <> 'session'`,
    pid: found.pid,
    resetSql: `close all; discard temp; discard sequences; ${configured}`,
    runnerRoleSql: setIdentitySql(found, 'local'),
    async restore() {
      // A lost connection needs no restoring.
      await adapter.exec(resetTo([])).catch(() => {});
    },
  };
}

/** Runs `work` as the runner, in the middle of a file's transaction. */
export async function asRunner<Result>(
  adapter: Adapter,
  session: RunnerSession,
  work: () => Promise<Result>,
): Promise<Result> {
  const [current] = await adapter.query<Identity>(IDENTITY);
  await adapter.exec(session.runnerRoleSql);
  const result = await work();
  if (current) await adapter.exec(setIdentitySql(current, 'local'));
  return result;
}
