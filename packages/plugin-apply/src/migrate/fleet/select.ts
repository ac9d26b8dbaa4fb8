import { type Fleet, type FleetOptions, selectTargets } from '@sbtools/migrate/fleet';
import { resolveTarget, type ServerTarget } from '@sbtools/postgres';
import { plural, SbtError, type ToolContext } from '@sbtools/sdk';
import type { FleetInput } from '../inputs.js';
import { projectIdentity } from '../work/project-history.js';

export interface ChosenFleet {
  targets: Fleet;
  /** Names the fleet in output. */
  label: string;
  options: FleetOptions;
}

function serverOf(ctx: ToolContext, urlEnv?: string): ServerTarget {
  const environment =
    ctx.environment && urlEnv !== undefined ? { name: ctx.environment.name, urlEnv } : ctx.environment;
  const target = resolveTarget({ ...ctx, environment });
  if (target.kind !== 'embedded') return target;
  throw new SbtError('NO_DATABASE', 'A fleet needs a server, and no database is named', {
    hint: 'Give --db-url or --env, or set DATABASE_URL.',
  });
}

export async function chooseFleet(input: FleetInput, ctx: ToolContext): Promise<ChosenFleet> {
  const configured = ctx.environment?.fleet ?? {};
  const { schemas = configured.schemas, databases = configured.databases, parallel = configured.parallel } = input;
  // --db-url names one server in place of the environment's list.
  const names = ctx.options.dbUrl === undefined ? configured.urlEnvs : undefined;
  const servers = (names ?? [undefined]).map((name) => ({ name, ...serverOf(ctx, name) }));
  const { profile } = ctx.settings();
  ctx.ui.progress('Listing the targets');
  const targets = await selectTargets({
    servers: servers.map(({ name, label, url }) => ({ name: name ?? label, url })),
    query: configured.query,
    schemas,
    databases,
    profile,
  });
  const noun = targets.some(({ schema }) => schema !== undefined) ? 'schema' : 'database';
  const where = names ? `the environment ${ctx.environment?.name}` : servers[0]?.label;
  const label = `${plural(targets.length, noun)} of ${where}`;
  ctx.ui.note(`Fleet: ${label}`);
  return { targets, label, options: { profile, parallel, project: projectIdentity(ctx) } };
}
