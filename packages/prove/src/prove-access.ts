import { EMBEDDED_CRASHED, introspect, replayHistory, type Shadow, withShadow } from '@sbtools/postgres';
import { type AccessProofData, codeOf, type Project, SbtError } from '@sbtools/sdk';
import { type SearchSettings, searchDatabase } from './search-database.js';

export interface ProveOptions {
  /** A server on which to make the throwaway database, instead of the embedded Postgres. */
  shadowUrl?: string;
  seconds?: number;
  /** The served schemas, where the migrations add to those of the settings. */
  apiSchemas?: string[];
  onProgress?(message: string): void;
}

export interface Proof {
  proof: AccessProofData;
  pgTap(): string;
}

/** Each crash of the embedded Postgres costs a replay. */
const MAX_CRASHES = 3;
const CRASHED = 'the embedded Postgres crashed on it, as on code that calls itself without end; try --shadow-url';

async function replayAndSearch(shadow: Shadow, project: Project, settings: SearchSettings): Promise<Proof> {
  const onFile = (path: string): void => settings.onProgress?.(`Replaying ${path}`);
  const { failures } = await replayHistory(shadow, project, { keepGoing: true, onFile });
  const graph = await introspect(shadow, { profile: settings.profile });
  const missing = settings.apiRoles.find((role) => !graph.roles.some(({ name }) => name === role));
  if (missing !== undefined) {
    throw new SbtError('UNKNOWN_ROLE', `The migrations neither create nor use the API role "${missing}"`, {
      hint: 'Check "api.roles" in .sbt/config.json.',
    });
  }
  const { proof, pgTap } = await searchDatabase(shadow, graph, settings);
  return { proof: { ...proof, standIns: await shadow.standIns(), replayFailures: failures }, pgTap };
}

/** Replays the history on a throwaway database, and searches it for ways into other people's rows. */
export async function proveAccess(
  project: Project,
  { shadowUrl, seconds, apiSchemas = project.settings().apiSchemas, onProgress }: ProveOptions = {},
): Promise<Proof> {
  const { profile, apiRoles } = project.settings();
  if (apiRoles.length === 0) {
    throw new SbtError('NO_API_ROLES', 'There is no role to try: this project names no API roles', {
      hint: 'List the roles that untrusted callers act as under "api.roles" in .sbt/config.json.',
    });
  }
  const skipped = new Map<string, string>();
  let current: string | undefined;
  const settings: SearchSettings = {
    profile,
    apiRoles,
    apiSchemas,
    seconds,
    skipped,
    onProgress,
    onObject: (id) => {
      current = id;
    },
  };
  for (;;) {
    try {
      return await withShadow(project, { profile, shadowUrl }, (shadow) => replayAndSearch(shadow, project, settings));
    } catch (error) {
      if (
        codeOf(error) !== EMBEDDED_CRASHED ||
        current === undefined ||
        skipped.has(current) ||
        skipped.size === MAX_CRASHES
      )
        throw error;
      skipped.set(current, CRASHED);
    }
  }
}
