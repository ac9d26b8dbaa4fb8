import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  describePassedOver,
  type HistorySearch,
  isFolder,
  plural,
  projectPath,
  readTextIfPresent,
  SbtError,
  searchHistories,
  severalHistories,
  type ToolContext,
} from '@sbtools/sdk';
import { answered } from './answered.js';

export interface ChosenFolder {
  /** Absolute. It may not exist yet. */
  dir: string;
  search: HistorySearch;
}

/** The migrations folder that the config should name. It asks only where there are several, or none. */
export async function chooseFolder(ctx: ToolContext): Promise<ChosenFolder> {
  const { projectRoot, migrationsDir, options, config } = ctx;
  const search = ctx.search ?? searchHistories(projectRoot);
  const canAsk = ctx.ui.interactive && !options.yes;
  const chosen = (dir: string): ChosenFolder => ({ dir: resolve(projectRoot, dir), search });

  if (options.migrations !== undefined) {
    const question = `${projectPath(ctx.cwd, migrationsDir)} does not exist. Create it?`;
    if (isFolder(migrationsDir) || options.yes || (await ctx.ui.confirm(question))) return chosen(migrationsDir);
    throw new SbtError('NO_MIGRATIONS', `The migrations folder ${options.migrations} does not exist`, {
      hint: 'Check the name. To create it, add --yes.',
    });
  }
  const { histories } = search;
  const isSettled = config.migrations !== undefined || histories.length < 2 || (!canAsk && !ctx.search);
  if (isSettled && ctx.sources({ allowMissing: true }).files.length > 0) return chosen(migrationsDir);
  // A configured folder that is empty gives way to a history that is not: checking nothing would pass anything.
  if (histories.length === 1 && histories[0]) return chosen(histories[0].dir);
  if (histories.length > 1) {
    if (!canAsk) throw severalHistories(histories, projectRoot, ctx.cwd);
    return chosen(await askForHistory(histories, ctx.ui));
  }
  if (config.migrations !== undefined || isFolder(migrationsDir) || search.emptySupabase.length === 1)
    return chosen(migrationsDir);
  return chosen(await newFolder(ctx, search, canAsk));
}

export async function askForHistory(histories: HistorySearch['histories'], ui: ToolContext['ui']): Promise<string> {
  const choices = histories.map(({ dir, files }) => `${dir} (${plural(files, 'file')})`);
  const answer = answered(await ui.ask('There are several migration histories. Which one?', { choices }));
  return histories[choices.indexOf(answer)]?.dir ?? answer;
}

async function newFolder({ projectRoot, ui }: ToolContext, search: HistorySearch, canAsk: boolean): Promise<string> {
  const initial = suitsSupabase(projectRoot) ? 'supabase/migrations' : 'migrations';
  const notFound = `No PostgreSQL migrations written in SQL were found. ${describePassedOver(search)}`.trim();
  if (canAsk) return answered(await ui.ask(`${notFound} Where should they go?`, { initial })).trim() || initial;
  if (search.passedOver.length === 0) return initial;
  throw new SbtError('NO_MIGRATIONS', notFound, {
    hint: 'Name the folder with --migrations <dir>; add --yes to start a new one.',
  });
}

const MANIFESTS = [
  'package.json',
  'go.mod',
  'Cargo.toml',
  'pyproject.toml',
  'requirements.txt',
  'pom.xml',
  'build.gradle',
  'build.gradle.kts',
  'Gemfile',
  'composer.json',
  'mix.exs',
  'pubspec.yaml',
];

/** An application that does not depend on Supabase is taken not to use it. A folder with no application may. */
function suitsSupabase(projectRoot: string): boolean {
  const manifests = MANIFESTS.flatMap((name) => readTextIfPresent(join(projectRoot, name)) ?? []);
  const isBare = (text: string): boolean => text.startsWith('{') && !/"(dependencies|require)"/.test(text);
  const applications = manifests.filter((text) => !isBare(text));
  return (
    existsSync(join(projectRoot, 'supabase')) ||
    applications.length === 0 ||
    manifests.some((text) => /supabase/i.test(text))
  );
}
