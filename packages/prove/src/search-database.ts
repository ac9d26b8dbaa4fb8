import type { Adapter } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import { type AccessProofData, redactSecrets, type Settings } from '@sbtools/sdk';
import { loadParser } from '@sbtools/sql/text';
import { Engine } from './engine/engine.js';
import { readPrivileges } from './engine/privileges.js';
import { guardAgainstRecursion } from './engine/recursion-guard.js';
import { buildModel } from './model/build-model.js';
import { Catalog } from './model/catalog.js';
import { cellsOf, controlsOf } from './report/cells.js';
import { clearedObjects } from './report/cleared.js';
import { pgTapSql } from './report/pgtap.js';
import { waysOf } from './report/ways.js';
import { Client } from './search/client.js';
import { type Control, runControls } from './search/controls.js';
import { Search } from './search/search.js';
import { buildWorld, readSeedRows } from './world/build-world.js';

export interface SearchSettings extends Pick<Settings, 'profile' | 'apiRoles' | 'apiSchemas'> {
  /** After this long no further sequence of steps is begun. Every single step is tried however long that takes. */
  seconds?: number;
  /** The objects to leave out, and why. */
  skipped?: ReadonlyMap<string, string>;
  onProgress?(message: string): void;
  /** Told of each object before a statement is run on it. */
  onObject?(id: string): void;
}

export interface SearchResult {
  proof: Omit<AccessProofData, 'standIns' | 'replayFailures'>;
  /** What was tried, as a pgTAP test file. */
  pgTap(): string;
}

export const DEFAULT_SECONDS = 40;
const MAX_STEPS = 4;

const isSignedOut = (role: string): boolean => /anon/.test(role);

/** Searches a throwaway database that holds `graph`. It works in one transaction, which it rolls back. */
export async function searchDatabase(
  database: Adapter,
  graph: SchemaGraph,
  settings: SearchSettings,
): Promise<SearchResult> {
  const {
    profile,
    apiRoles,
    apiSchemas,
    seconds = DEFAULT_SECONDS,
    skipped = new Map(),
    onProgress = () => {},
  } = settings;
  const deadline = performance.now() + seconds * 1000;
  const catalog = new Catalog(graph, profile === 'supabase');
  const engine = new Engine(database);
  await engine.begin([...catalog.tables.values()].filter(({ kind }) => kind === 'table'));

  const seeds = await readSeedRows(engine, catalog);
  const model = buildModel(catalog, await loadParser(), seeds);
  if (database.kind === 'embedded') await guardAgainstRecursion(database, model);
  const search = new Search({ maxDepth: MAX_STEPS - 1, isOutOfTime: () => performance.now() > deadline, onProgress });
  const clients: Client[] = [];
  const controls: Control[] = [];

  const world = await engine.sandbox(async () => {
    onProgress('Making rows for two tenants');
    const built = await buildWorld(model, engine, seeds);
    for (const role of apiRoles) {
      const privileges = await readPrivileges(database, model, role);
      clients.push(new Client(built, role, privileges, { apiSchemas, skipped, onObject: settings.onObject }));
    }
    // Supabase gives every other role to signed-in users only. Elsewhere the application may fail to say who calls.
    for (const client of clients.filter(({ role }) => isSignedOut(role) || profile !== 'supabase'))
      await search.startSignedOut(client);
    for (const [index, client] of clients.filter(({ role }) => !isSignedOut(role)).entries()) {
      await search.startSignedIn(client, index === 0);
      controls.push(...(await runControls(client)));
    }
    await search.finish();
    return built;
  });

  onProgress('Replaying what was found');
  const statements = engine.attempts;
  const ways = await waysOf(world, search.paths);
  const { cells, calls } = cellsOf(clients, { search, controls, skipped });
  await database.exec('rollback');
  const count = (outcome: string): number => cells.filter((cell) => cell.outcome === outcome).length;
  const objects = new Set(cells.map(({ objectId }) => objectId));
  const untested = new Set(cells.filter(({ outcome }) => outcome === 'untested').map(({ objectId }) => objectId));
  const proof: SearchResult['proof'] = {
    ways,
    cells,
    calls,
    controls: controlsOf(controls),
    summary: {
      objects: objects.size,
      testedObjects: objects.size - untested.size,
      open: count('open'),
      closed: count('closed'),
      untested: count('untested'),
    },
    search: {
      engine: database.kind,
      statements,
      sequences: search.followed,
      maxSteps: MAX_STEPS,
      unfinished: search.unfinished.length,
      cleared: clearedObjects(clients, search, [...cells, ...calls]),
      notes: search.notes,
    },
  };
  const redacted = JSON.stringify(proof, (_key, value) => (typeof value === 'string' ? redactSecrets(value) : value));
  return { proof: JSON.parse(redacted), pgTap: () => redactSecrets(pgTapSql(world, search, controls)) };
}
