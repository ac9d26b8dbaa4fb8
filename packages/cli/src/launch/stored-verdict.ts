import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { hasOwnCacheFile, readCacheFile, writeCacheFile } from '@sbtools/sdk/cache-file';
import { glanceAtProject } from '@sbtools/sdk/project/glance';
import { isFolder, locateMigrations } from '@sbtools/sdk/project/locate';
import { readSources } from '@sbtools/sdk/project/sources';
import { STATE_FOLDER } from '@sbtools/sdk/project/state-folder';
import type { RunWatcher } from '../main.js';
import { areResultsWhole, hashResults, hashSurroundings } from './gate-state.js';

/** With any other flag, the verdict may depend on more than the project's files. */
const FLAGS = {
  json: { type: 'boolean' },
  yes: { type: 'boolean', short: 'y' },
  'no-color': { type: 'boolean' },
  cwd: { type: 'string' },
  migrations: { type: 'string' },
  'fail-on': { type: 'string' },
} as const;

/** The first line of the stored verdict. The rest is the text as it was printed. */
interface Heading {
  exitCode: number;
  resultsHash: string;
}

interface Lookup {
  /** What this build answered to the same command line on the same files. */
  stored: { text: Buffer; exitCode: number } | undefined;
  /** Keeps the answer of a full run for the next time. */
  watcher: RunWatcher;
}

/** Undefined for a `studio-release-check --json` that must run in full, which is also where faults are reported. */
export const lookUpVerdict = (argv: string[]): Promise<Lookup | undefined> => lookUp(argv).catch(() => undefined);

async function lookUp(argv: string[]): Promise<Lookup | undefined> {
  const { values, positionals } = parseArgs({ args: argv, options: FLAGS, allowPositionals: true });
  const glance = positionals.join(' ') === 'studio-release-check' && values.json && glanceAtProject(values);
  if (!glance) return undefined;
  const { projectRoot } = glance;
  const migrationsDir = locateMigrations(projectRoot, glance.namedDir);
  if (!isFolder(migrationsDir)) return undefined;

  const cache = { cacheDir: join(projectRoot, STATE_FOLDER, 'cache') };
  const onRead = hasOwnCacheFile(cache, 'fold') ? undefined : (await import('./early-worker.js')).startIfWorthwhile;
  const sources = readSources(projectRoot, migrationsDir, onRead);
  const surroundingsHash = hashSurroundings(projectRoot, migrationsDir);
  const key = JSON.stringify([argv, projectRoot, migrationsDir, sources.hash, surroundingsHash]);

  function stored(): Lookup['stored'] {
    const bytes = readCacheFile(cache, 'verdict', key);
    if (!bytes) return undefined;
    const start = bytes.indexOf('\n') + 1;
    const heading: Heading = JSON.parse(bytes.toString('utf8', 0, start));
    const holds = heading.resultsHash === hashResults(projectRoot) && areResultsWhole(projectRoot);
    return holds ? { text: bytes.subarray(start), exitCode: heading.exitCode } : undefined;
  }

  function store(text: Buffer, exitCode: number): void {
    try {
      // A file may have been saved while the gate ran, and then the answer is not about what the key describes.
      if (hashSurroundings(projectRoot, migrationsDir) !== surroundingsHash) return;
      const heading: Heading = { exitCode, resultsHash: hashResults(projectRoot) };
      writeCacheFile(cache, 'verdict', [Buffer.from(`${JSON.stringify(heading)}\n`), text], key);
    } catch {
      // The verdict is already printed, and a full disk must not add an error to it.
    }
  }

  return {
    stored: stored(),
    watcher(project) {
      const isSame = project.projectRoot === projectRoot && project.migrationsDir === migrationsDir;
      if (!isSame || project.config.plugins?.length) return undefined;
      // The gate judges the very bytes that the key was made from.
      project.memo('sources', () => sources);
      return store;
    },
  };
}
