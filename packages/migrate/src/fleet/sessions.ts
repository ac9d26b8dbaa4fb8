import { type Adapter, connect, refuseTransactionPooler } from '@sbtools/postgres';
import { isPlatformSchema, type Profile, quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import { type Tenant, TenantReader } from '../apply/tracking/tenant-reader.js';
import { withHistory } from '../ledger/history.js';
import { withRunnerLock } from '../ledger/runner-lock.js';
import { readSearchPath } from '../ledger/search-path.js';
import { ensureLedger, ledgerFormat } from '../ledger/set-up.js';
import type { ProjectIdentity } from '../ledger/stored-histories.js';
import type { Fleet, FleetTarget } from './targets.js';

export const DEFAULT_PARALLEL = 4;

/** A backend caches what it has read of the catalog, and would grow with every tenant. */
const TARGETS_PER_CONNECTION = 250;

export interface FleetOptions {
  profile: Profile;
  project?: ProjectIdentity;
  /** How many targets are worked on at once, each on one connection. */
  parallel?: number;
  readOnly?: boolean;
}

/** A session that is on one target, with that target's history chosen. */
export interface TargetSession {
  adapter: Adapter;
  tenant?: Tenant;
}

interface Connection {
  key: string;
  adapter: Adapter;
  reader?: TenantReader;
  uses: number;
}

/** What the tenants of one database have in common. */
interface Surroundings {
  graph: SchemaGraph;
  /** The connection's search path, without the fleet's schemas. */
  path: string[];
}

const databaseKey = ({ url, database }: FleetTarget): string => JSON.stringify([url, database]);

const HISTORY_SCHEMAS = 'select distinct unnest(schemas) as name from _sbt.histories';

/** Hands out sessions on a fleet's targets, and reuses a connection for the schemas of one database. */
export class FleetSessions {
  private readonly idle: Connection[] = [];
  private readonly surroundings = new Map<string, Promise<Surroundings>>();

  constructor(
    private readonly fleet: Fleet,
    private readonly options: FleetOptions,
  ) {}

  async on<Result>(target: FleetTarget, work: (session: TargetSession) => Promise<Result>): Promise<Result> {
    const connection = await this.take(target);
    const { adapter } = connection;
    let isReusable = false;
    try {
      const tenant = target.schema === undefined ? undefined : await this.enter(connection, target, target.schema);
      const project = {
        ...this.options.project,
        ...(tenant && { tenantSchema: tenant.schema, tenantOid: tenant.oid }),
      };
      const result = await withHistory(adapter, project, () => work({ adapter, tenant }));
      isReusable = tenant !== undefined && ++connection.uses < TARGETS_PER_CONNECTION;
      return result;
    } catch (error) {
      isReusable = target.schema !== undefined && error instanceof SbtError && error.code === 'RUNNER_BUSY';
      throw error;
    } finally {
      if (isReusable) this.idle.push(connection);
      else await adapter.close().catch(() => {});
    }
  }

  async close(): Promise<void> {
    for (const { adapter } of this.idle.splice(0)) await adapter.close().catch(() => {});
  }

  private async take(target: FleetTarget): Promise<Connection> {
    const key = databaseKey(target);
    const found = this.idle.pop();
    if (found?.key === key) return found;
    await found?.adapter.close().catch(() => {});
    return {
      key,
      adapter: await connect(target.url, { readOnly: this.options.readOnly, database: target.database }),
      uses: 0,
    };
  }

  private async enter(connection: Connection, target: FleetTarget, schema: string): Promise<Tenant> {
    const { adapter, key } = connection;
    const reader = connection.reader ?? (await TenantReader.open(adapter, this.options.profile));
    connection.reader = reader;
    const surroundings = this.surroundings.get(key) ?? this.readSurroundings(adapter, reader, target);
    this.surroundings.set(key, surroundings);
    const { graph, path } = await surroundings;
    const [entered] = await adapter.query<{ oid: number }>(
      "select oid, pg_catalog.set_config('search_path', $1, false) from pg_catalog.pg_namespace where nspname = $2 and pg_catalog.has_schema_privilege(oid, 'usage')",
      [[schema, ...path].map(quoteIdent).join(', '), schema],
    );
    if (entered) return { schema, oid: entered.oid, reader, shared: graph };
    // PostgreSQL would pass over the schema in silence, and work in the next one of the path.
    throw new SbtError('NO_SUCH_SCHEMA', `The schema ${schema} does not exist, or this role may not use it`, {
      hint: 'Create it and grant USAGE and CREATE on it, or leave it out of the fleet.',
    });
  }

  /** Runs once for a database, before any of its tenants. */
  private async readSurroundings(adapter: Adapter, reader: TenantReader, target: FleetTarget): Promise<Surroundings> {
    const { profile, readOnly } = this.options;
    await refuseTransactionPooler(adapter);
    // Tenants must not read a ledger of format 1 while one of them upgrades it.
    if (!readOnly && (await ledgerFormat(adapter)) === 1)
      await withRunnerLock(adapter, {}, () => ensureLedger(adapter));
    const key = databaseKey(target);
    const tenants = new Set(this.fleet.filter((each) => databaseKey(each) === key).map(({ schema }) => schema));
    const path = (await readSearchPath(adapter)).schemas.filter((name) => name !== '' && !tenants.has(name));
    const withHistories =
      (await ledgerFormat(adapter)) > 1 ? await adapter.query<{ name: string }>(HISTORY_SCHEMAS) : [];
    for (const { name } of withHistories) if (name !== 'public' && !path.includes(name)) tenants.add(name);
    const all = await adapter.query<{ name: string }>('select nspname as name from pg_catalog.pg_namespace');
    const shared = all.map(({ name }) => name).filter((name) => !tenants.has(name) && !isPlatformSchema(name, profile));
    return { graph: (await reader.read(shared, true)).graph, path };
  }
}

/** Calls `visit` for each item in order, on at most `parallel` at once, until `shouldStop` says so. */
export async function inParallel<Item>(
  items: readonly Item[],
  parallel: number,
  visit: (item: Item) => Promise<void>,
  shouldStop: () => boolean = () => false,
): Promise<void> {
  const queue = items.values();
  async function worker(): Promise<void> {
    for (const item of queue) {
      if (shouldStop()) return;
      await visit(item);
    }
  }
  await Promise.all(Array.from({ length: Math.min(parallel, items.length) }, worker));
}

/** Reads every target. One that cannot be read goes to `onError`, and the rest are still read. */
export async function visitTargets(
  fleet: Fleet,
  options: FleetOptions,
  visit: (target: FleetTarget, session: TargetSession) => Promise<void>,
  onError: (target: FleetTarget, error: unknown) => void,
): Promise<void> {
  const sessions = new FleetSessions(fleet, { ...options, readOnly: true });
  try {
    await inParallel(fleet, options.parallel ?? DEFAULT_PARALLEL, (target) =>
      sessions.on(target, (session) => visit(target, session)).catch((error: unknown) => onError(target, error)),
    );
  } finally {
    await sessions.close();
  }
}
