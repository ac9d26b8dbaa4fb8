import { randomBytes } from 'node:crypto';
import { quoteIdent } from '@sbtools/schema';
import { messageOf, SbtError } from '@sbtools/sdk';
import { type Adapter, using } from '../adapter.js';
import { connectWith } from '../connection/connect.js';
import { passwordFromFile } from '../connection/password-file.js';
import { connectionSettings } from '../connection/settings.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Left by a process that was killed outright. The name holds the second at which it was made. */
const ABANDONED = `
  select datname as name from pg_catalog.pg_database d
  where substring(datname from '^sbt_shadow_(\\d{10})_[0-9a-f]{8}$')::bigint < extract(epoch from now() - interval '1 day')
    and pg_catalog.pg_get_userbyid(datdba) = current_user
    and not exists (select from pg_catalog.pg_stat_activity where datid = d.oid)`;

async function create(server: Adapter, name: string): Promise<void> {
  try {
    for (const old of await server.query<{ name: string }>(ABANDONED))
      await server.exec(`drop database if exists ${old.name}`);
    await server.exec(`create database ${name} template template0`);
  } catch (error) {
    throw new SbtError(
      'SHADOW_FAILED',
      `Cannot make a throwaway database through ${server.label}: ${messageOf(error)}`,
      {
        hint: 'Use a role with CREATEDB, or leave out the shadow URL to use the embedded Postgres.',
        cause: error,
      },
    );
  }
}

async function remove(server: Adapter, name: string, roles: ReadonlySet<string>): Promise<void> {
  await server.exec(`drop database if exists ${name} with (force)`);
  // A role that another database has come to depend on cannot be dropped, and is then no longer ours alone.
  for (const role of roles) await server.exec(`drop role if exists ${quoteIdent(role)}`).catch(() => {});
}

/**
 * Runs `work` in a new database on the server of `url`; the database that the URL names is not touched. The new one,
 * and the roles that `work` lists, are dropped afterwards, also when the process is interrupted.
 */
export async function withThrowawayDatabase<Result>(
  url: string,
  work: (adapter: Adapter, createdRoles: Set<string>) => Promise<Result>,
): Promise<Result> {
  // A schema that the URL chooses is not in the new database.
  const settings = { ...connectionSettings(url), searchPath: undefined };
  const name = `sbt_shadow_${Math.floor(Date.now() / 1000)}_${randomBytes(4).toString('hex')}`;
  const roles = new Set<string>();
  let removal: Promise<void> | undefined;
  // On a connection of its own, because one that idled through a long replay may have been cut.
  const cleanUp = (): Promise<void> =>
    (removal ??= connectWith(settings).then((server) => using(server, () => remove(server, name, roles))));
  const interrupted = async (signal: NodeJS.Signals): Promise<void> => {
    const isHandledElsewhere = process.listenerCount(signal) > 0;
    await cleanUp().catch(() => {});
    if (!isHandledElsewhere) process.kill(process.pid, signal);
  };

  await using(await connectWith(settings), (server) => create(server, name));
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    const password = settings.password ?? passwordFromFile(settings);
    const shadow = await connectWith({ ...settings, password, address: { ...settings.address, database: name } });
    return await using(shadow, () => work(shadow, roles));
  } finally {
    await cleanUp();
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}
