import { join } from 'node:path';
import { CONFIG_FILE, type Project, readTextIfPresent, SbtError } from '@sbtools/sdk';
import { parse } from 'dotenv';
import type { ServerAddress } from '../adapter.js';
import { connectionSettings, labelOf, type Variables } from '../connection/settings.js';

export interface ServerTarget {
  /** `local-supabase` was not asked for by name, so a read-only command may do without it. */
  kind: 'named' | 'local-supabase';
  url: string;
  label: string;
  /** What named it, such as `--db-url` or `DATABASE_URL in .env`. */
  origin: string;
  address: ServerAddress;
}

export type Target = ServerTarget | { kind: 'embedded'; label: string };

export const EMBEDDED_LABEL = 'the embedded Postgres';

const URL_VARIABLES = ['SBT_DATABASE_URL', 'DATABASE_URL', 'SUPABASE_DB_URL'];

type TargetSource = Pick<Project, 'projectRoot' | 'options' | 'environment' | 'supabase'>;
type Named = Pick<ServerTarget, 'url' | 'origin'>;

/** The database that a command works on. It does not connect. */
export function resolveTarget(project: TargetSource, variables: Variables = process.env): Target {
  const named = namedDatabase(project, variables);
  if (named) return serverTarget('named', named, variables);
  const port = project.supabase?.db?.port;
  if (port === undefined) return { kind: 'embedded', label: EMBEDDED_LABEL };
  const url = `postgresql://postgres:postgres@127.0.0.1:${port}/postgres?hostaddr=127.0.0.1&sslmode=disable`;
  return serverTarget('local-supabase', { url, origin: 'the local Supabase' }, variables);
}

function serverTarget(kind: ServerTarget['kind'], { url, origin }: Named, variables: Variables): ServerTarget {
  try {
    const { address } = connectionSettings(url, variables);
    return { kind, url, origin, address, label: labelOf(address) };
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    throw new SbtError(error.code, `${error.message} (from ${origin})`, { hint: error.hint });
  }
}

function namedDatabase({ projectRoot, options, environment }: TargetSource, variables: Variables): Named | undefined {
  // An empty flag is a shell variable that was not set. It must fail, not lead on to another database.
  if (options.dbUrl !== undefined) return { url: options.dbUrl, origin: '--db-url' };

  const inFile = (): Variables => parse(readTextIfPresent(join(projectRoot, '.env')) ?? '');
  const inShell = (name: string): Named | undefined => {
    const url = variables[name];
    return url ? { url, origin: name } : undefined;
  };
  const inDotenv = (name: string): Named | undefined => {
    const file = inFile();
    const url = file[name];
    return url ? { url: expand(url, { ...file, ...variables }, name), origin: `${name} in .env` } : undefined;
  };
  const lookUp = (name: string): Named | undefined => inShell(name) ?? inDotenv(name);

  if (environment?.urlEnv !== undefined) {
    const { name, urlEnv, url } = environment;
    const found = lookUp(urlEnv);
    if (found) return { url: found.url, origin: `environment ${name}, ${found.origin}` };
    if (url === undefined) {
      throw new SbtError(
        'NO_DATABASE_URL',
        `The environment "${name}" takes its URL from ${urlEnv}, which is not set`,
        {
          hint: `Set ${urlEnv} in the shell or in .env, or correct "urlEnv" in ${CONFIG_FILE}.`,
        },
      );
    }
  }
  if (environment?.url !== undefined) return { url: environment.url, origin: `environment ${environment.name}` };
  if (environment?.fleet?.urlEnvs) {
    throw new SbtError(
      'NO_DATABASE_URL',
      `The environment "${environment.name}" is a fleet, and this command works on one database`,
      {
        hint: `Name one, as in --db-url "$${environment.fleet.urlEnvs[0]}".`,
      },
    );
  }
  for (const name of URL_VARIABLES) {
    const found = lookUp(name);
    if (found) return found;
  }
  return undefined;
}

/** Prisma and Next.js let a `.env` value refer to other variables. */
function expand(value: string, variables: Variables, owner: string): string {
  return value.replace(/\$\{(\w+)(?::?-([^}]*))?\}/g, (_reference, name: string, fallback: string | undefined) => {
    const found = variables[name] ?? fallback;
    if (found !== undefined) return found;
    throw new SbtError('NO_DATABASE_URL', `${owner} in .env refers to ${name}, which is not set`, {
      hint: `Set ${name}, or name the database with --db-url.`,
    });
  });
}
