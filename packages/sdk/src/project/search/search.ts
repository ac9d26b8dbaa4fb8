import { posix } from 'node:path';
import { inspectFolder } from './dialect.js';
import { FLYWAY_FILE, findCodeMigrations, groupSqlFiles, type SqlFolder } from './group-files.js';
import { listCandidateFiles } from './list-files.js';

export interface FoundHistory {
  /** From the folder that was searched, with forward slashes. */
  dir: string;
  files: number;
}

export interface HistorySearch {
  /** Folders of PostgreSQL migrations, the longest history first. */
  histories: FoundHistory[];
  /** Folders that look like migrations and were not taken, each with the reason: `for MySQL`. */
  passedOver: { dir: string; reason: string }[];
  /** Where the migrations of Supabase projects that have none yet would go. */
  emptySupabase: string[];
}

/** Words of a folder's name that mark it as no part of the product. */
const SIDE_WORDS =
  /^(tests?|testing|testdata|fixtures?|e2e|mocks?|examples?|samples?|bench(marks?)?|backups?|bak|archived?|archives|old|legacy|deprecated|obsolete|moved|unused|disabled)$/;
/** These mark it only when they are the whole name: `template-service` is a product. */
const SIDE_FOLDERS =
  /^(specs?|docs?|demos?|templates?|starters|playgrounds?|tutorials?|dist|build|target|out|te?mp|seeds?|seeders|quer(y|ies)|down|rollbacks?|revert|verify)$/;
const SUPABASE_EXTRAS = /(^|\/)supabase\/(schemas|functions|snippets)(\/|$)/;
const RUNNER_FILE = /^[^/]*\d[^/]*\/(migration|up)\.sql$|^\d+[_-].*\.up\.sql$/s;
const MIGRATIONS_NAME = /migrat|drizzle|evolutions|changelog|flyway|dbmate|goose/i;

/** Searches everything below `root`. Folder names at or above `within` are not held against what is in it. */
export function searchHistories(root: string, within = '.'): HistorySearch {
  const paths = listCandidateFiles(root);
  const passedOver: HistorySearch['passedOver'] = [];
  const [certain, possible]: [FoundHistory[], FoundHistory[]] = [[], []];
  const forPostgres = new Set<string>();
  let usesOtherDatabase = false;
  for (const folder of groupSqlFiles(paths)) {
    const { dir, names } = folder;
    const evidence = evidenceOf(folder);
    if (evidence === 'none') continue;
    const side = sideFolderIn(dir, within);
    const content = side === undefined ? inspectFolder(root, dir, names) : undefined;
    const reason = side === undefined ? content?.otherDatabase && `for ${content.otherDatabase}` : `under ${side}`;
    if (reason && evidence === 'strong') passedOver.push({ dir, reason });
    if (content?.isPostgres) forPostgres.add(dir);
    usesOtherDatabase ||= content?.otherDatabase !== undefined;
    if (reason) continue;
    if ((evidence === 'strong' || content?.hasRunnerMarks) && content?.definesSchema)
      certain.push({ dir, files: names.length });
    else if (evidence === 'strong' || content?.definesSchema) possible.push({ dir, files: names.length });
  }

  const programs = [...findCodeMigrations(paths)].filter(([dir]) => sideFolderIn(dir, within) === undefined);
  // Loose scripts beside a runner's own history are not a second history.
  const taken = certain.length > 0 || programs.length > 0 ? certain : possible;
  const histories = taken.filter((inner) => {
    const outer = taken.find(({ dir, files }) => inner.dir.startsWith(`${dir}/`) && files >= inner.files);
    // Where two databases are in use, SQL that shows no sign of PostgreSQL gives way to SQL that does.
    const isUnclear = usesOtherDatabase && !forPostgres.has(inner.dir) && taken.some(({ dir }) => forPostgres.has(dir));
    const reason = outer ? `inside ${outer.dir}` : isUnclear && 'not clearly for PostgreSQL';
    if (reason) passedOver.push({ dir: inner.dir, reason });
    return !reason;
  });
  if (taken.length === 0)
    passedOver.push(...possible.map(({ dir }) => ({ dir, reason: 'scripts of no known runner' })));
  for (const [dir, language] of programs)
    if (!histories.some((history) => history.dir === dir)) passedOver.push({ dir, reason: `written in ${language}` });

  return {
    histories: histories.sort((left, right) => right.files - left.files),
    passedOver,
    emptySupabase: paths
      .filter((path) => /(^|\/)supabase\/config\.toml$/.test(path) && sideFolderIn(path, within) === undefined)
      .map((path) => posix.join(path, '../migrations')),
  };
}

/** Strong: named as a runner names them. Weak: numbered scripts, or unnumbered ones in a migrations folder. */
function evidenceOf({ dir, names }: SqlFolder): 'strong' | 'weak' | 'none' {
  if (SUPABASE_EXTRAS.test(dir)) return 'none';
  const most = (test: (name: string) => boolean): boolean => names.filter(test).length * 2 >= names.length;
  if (/(^|\/)supabase\/migrations$/.test(dir) || most((name) => RUNNER_FILE.test(name) || FLYWAY_FILE.test(name)))
    return 'strong';
  const isNumbered = most((name) => /^[a-z]{0,9}[/_-]?\d/i.test(name));
  const isNamed = MIGRATIONS_NAME.test(dir.split('/').slice(-2).join('/'));
  if (isNumbered && (isNamed || most((name) => /^\d{10}/.test(name)))) return 'strong';
  return isNumbered || isNamed ? 'weak' : 'none';
}

function sideFolderIn(dir: string, within: string): string | undefined {
  const [parts, own] = [dir.split('/'), within.split('/')];
  const start = parts.findIndex((part, index) => part !== own[index]);
  return parts.find((part, index) => {
    // `com/example` is a Java package.
    if (start < 0 || index < start || ['com', 'org'].includes(parts[index - 1] ?? '')) return false;
    const name = part.toLowerCase();
    return SIDE_FOLDERS.test(name) || name.split(/[^a-z0-9]+/).some((word) => SIDE_WORDS.test(word));
  });
}
