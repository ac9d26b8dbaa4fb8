import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { orderMigrations } from '@sbtools/runners';
import {
  CONFIG_FILE,
  type Config,
  type ConfigEdit,
  editConfig,
  git,
  graphOfAst,
  type HistorySearch,
  openProject,
  plural,
  projectPath,
  readBaseline,
  readSources,
  readTextIfPresent,
  searchHistories,
  type ToolContext,
} from '@sbtools/sdk';
import { type InstalledHook, installHook, isHookInstalled } from '../hook/install.js';
import { answered } from './answered.js';
import { findApiSurface } from './api-roles.js';
import { chooseFolder } from './choose-folder.js';
import { type CiProvider, findCiFile, guessCiProvider, type WrittenCiFile, writeCiFile } from './ci-file.js';
import { foundBlocks } from './present.js';

export interface InitInput {
  apiRole?: string[];
  clients?: string[];
  acceptHistory?: boolean;
  hook?: boolean;
  ci?: CiProvider;
}

export interface Found {
  files: number;
  /** Whether the migrations folder had to be made. */
  created: boolean;
  /** Histories in the repository that this config does not cover. */
  otherHistories: HistorySearch['histories'];
  passedOver: HistorySearch['passedOver'];
}

export interface InitResult extends Found {
  config: Config;
  /** The settings that were written. */
  added: string[];
  apiRoles: string[];
  /** With `--accept-history`: how many migrations count as shipped, and how many coverage gaps were accepted. */
  history?: { shipped: number; accepted: number };
  hook?: InstalledHook;
  ci?: WrittenCiFile;
}

/** Each step is done if its flag says so, and otherwise asked about in a terminal. */
export async function runInit(input: InitInput, given: ToolContext): Promise<InitResult> {
  const canAsk = given.ui.interactive && !given.options.yes;
  const start = ownProject(given);
  const isNew = start !== given || !existsSync(join(given.projectRoot, CONFIG_FILE));
  const { dir, search } = await chooseFolder(start);
  const added: string[] = [];
  let ctx = start;
  function configure(edits: ConfigEdit[]): void {
    editConfig(start.projectRoot, edits);
    added.push(...edits.filter(([, value]) => value !== undefined).map(([key]) => key));
    ctx = reopen(start, start.projectRoot);
  }

  const created = mkdirSync(dir, { recursive: true }) !== undefined;
  configure(folderSettings(start, dir));
  configure(detectedSettings(ctx));
  // An existing config may serve a deploy job, which this setting could stop.
  if (isNew) configure([['apply.requireGate', true]]);
  const found: Found = {
    files: orderMigrations(ctx.sources(), ctx.config.layout).migrations.length,
    created,
    otherHistories: search.histories.filter((history) => history.dir !== ctx.config.migrations),
    passedOver: search.passedOver.filter((folder) => folder.dir !== ctx.config.migrations),
  };
  const knownRoles = hasApiRoles(ctx) ? ctx.settings().apiRoles : undefined;
  if (canAsk) ctx.ui.show(foundBlocks({ ...found, config: ctx.config }, input.apiRole ?? knownRoles));
  configure(await apiSettings(input.apiRole, ctx, canAsk));

  const isRepository = git(ctx.projectRoot, 'rev-parse', '--git-dir') !== undefined;
  const agrees = async (question: string): Promise<boolean> =>
    answered(await ctx.ui.ask(question, { choices: ['Yes', 'No'] })) === 'Yes';
  const mayAddClients = canAsk && ctx.config.clients === undefined && usesSupabaseClient(ctx);
  const clients = input.clients ?? (mayAddClients && (await agrees(CLIENTS_QUESTION)) ? ['.'] : undefined);
  if (clients) configure([['clients', clients]]);
  const mayAccept = canAsk && found.files > 0 && readBaseline(ctx).shipped === undefined;
  const acceptsHistory = input.acceptHistory ?? (mayAccept && (await agrees(historyQuestion(found.files))));
  const history = acceptsHistory ? await acceptHistory(ctx) : undefined;
  const wantsHook =
    input.hook ??
    (canAsk && isRepository && !isHookInstalled(ctx) && (await agrees('Check new migrations before each git push?')));
  const hook = wantsHook ? installHook(ctx) : undefined;
  const provider = input.ci ?? (canAsk && isRepository && !findCiFile(ctx) ? await askForCi(ctx) : undefined);
  const ci = provider && writeCiFile(ctx, provider);
  return { config: ctx.config, added, ...found, apiRoles: ctx.settings().apiRoles, history, hook, ci };
}

const reopen = (ctx: ToolContext, cwd: string, migrations?: string): ToolContext =>
  ctx.forProject(openProject({ ...ctx.options, cwd, migrations }));

/** In a package that has a history of its own, a config further up is another history's. The package gets its own. */
function ownProject(ctx: ToolContext): ToolContext {
  const { cwd, projectRoot, config } = ctx;
  if (config.migrations === undefined) return ctx;
  const configured = join(projectRoot, config.migrations);
  const isApart = [projectPath(cwd, configured), projectPath(configured, cwd)].every((path) => path.startsWith('..'));
  if (cwd === projectRoot || !isApart || searchHistories(cwd).histories.length === 0) return ctx;
  editConfig(cwd, []);
  return reopen(ctx, cwd, ctx.options.migrations);
}

function folderSettings(ctx: ToolContext, dir: string): ConfigEdit[] {
  const { config, projectRoot } = ctx;
  // This throws for a folder that holds no history, before the config names it.
  const there = reopen(ctx, projectRoot, dir);
  orderMigrations(there.sources(), there.config.layout);
  const edits: ConfigEdit[] = config.version === undefined ? [['version', 1]] : [];
  const previous = config.migrations === undefined ? undefined : resolve(projectRoot, config.migrations);
  if (previous === dir) return edits;
  edits.push(['migrations', projectPath(projectRoot, dir)]);
  if (previous === undefined) return edits;
  // What was detected in the previous folder is detected again. A profile given to an empty one was only a guess.
  const wasEmpty = readSources(projectRoot, previous).files.length === 0;
  return [...edits, ['layout', undefined], ...(wasEmpty ? [['profile', undefined] satisfies ConfigEdit] : [])];
}

/** The exposed schemas and the server version are left to config.toml, so that they cannot drift from it. */
function detectedSettings({ config, sources, settings }: ToolContext): ConfigEdit[] {
  const { layout, migrations } = orderMigrations(sources(), config.layout);
  // An empty folder says nothing of its runner or its database, and a wrong guess would hide the files that come.
  const isEmpty = migrations.length === 0;
  const detected: ConfigEdit[] = [
    ['layout', isEmpty && layout !== 'supabase' ? undefined : layout],
    ['profile', isEmpty && settings().profile !== 'supabase' ? undefined : settings().profile],
  ];
  return detected.filter(([key, value]) => value !== undefined && !Object.hasOwn(config, key));
}

const hasApiRoles = ({ config, settings }: ToolContext): boolean =>
  config.api?.roles !== undefined || settings().profile === 'supabase';

async function apiSettings(flagged: string[] | undefined, ctx: ToolContext, canAsk: boolean): Promise<ConfigEdit[]> {
  if (hasApiRoles(ctx)) return flagged ? [['api.roles', flagged]] : [];
  const { roles: seen, schemas, otherRoles } = findApiSurface(graphOfAst(await ctx.need('studio.sql.ast')));
  let roles = flagged ?? seen;
  if (!flagged && canAsk && seen.length + otherRoles.length > 0) {
    const evidence = [
      seen.length > 0 ? `Policies limit the rows of ${seen.join(', ')}.` : 'No role is limited by a policy.',
      otherRoles.length > 0 && `Other roles with privileges: ${otherRoles.join(', ')}.`,
    ];
    ctx.ui.show([{ kind: 'text', text: evidence.filter(Boolean).join(' ') }]);
    const question = 'Which roles do untrusted callers act as? sbt checks what they can reach. (Empty for none)';
    roles = answered(await ctx.ui.ask(question, { initial: seen.join(', ') }))
      .split(',')
      .map((role) => role.trim())
      .filter(Boolean);
    if (roles.length === 0) return [['api.roles', []]];
  }
  if (roles.length === 0) return [];
  const needsSchemas = ctx.config.api?.schemas === undefined && schemas.some((schema) => schema !== 'public');
  const edits: ConfigEdit[] = [['api.roles', roles]];
  return needsSchemas ? [...edits, ['api.schemas', [...new Set(['public', ...schemas])]]] : edits;
}

const CLIENTS_QUESTION = "Check your application's supabase-js calls against the schema too?";

function usesSupabaseClient({ projectRoot }: ToolContext): boolean {
  const tracked = git(projectRoot, 'ls-files', '-z', '--', '*/package.json')?.split('\0') ?? [];
  return ['package.json', ...tracked.filter(Boolean)].some((path) =>
    /"@supabase\/(supabase-js|ssr)"/.test(readTextIfPresent(join(projectRoot, path)) ?? ''),
  );
}

const historyQuestion = (files: number): string =>
  `Accept the ${plural(files, 'migration')} as shipped? Then their old locks and drops no longer count; what is open still does.`;

async function acceptHistory(ctx: ToolContext): Promise<InitResult['history']> {
  const { shipped = 0, added } = await ctx.runTool<{ shipped?: number; added: number }>('studio-baseline', {
    history: true,
  });
  return { shipped, accepted: added };
}

async function askForCi(ctx: ToolContext): Promise<CiProvider | undefined> {
  const labels = { github: 'GitHub Actions', gitlab: 'GitLab CI', none: 'No' };
  const answer = await ctx.ui.ask('Add a CI job that checks pull requests?', {
    choices: Object.values(labels),
    initial: labels[guessCiProvider(ctx) ?? 'none'],
  });
  return (['github', 'gitlab'] as const).find((provider) => labels[provider] === answered(answer));
}
