import { type LoadedSchema, loadSchema } from '@sbtools/migrate/desired';
import { type Adapter, introspect, withConnection } from '@sbtools/postgres';
import { migrationOf } from '@sbtools/runners';
import { type Profile, type SchemaGraph, schemaGraph } from '@sbtools/schema';
import type { ToolContext } from '@sbtools/sdk';
import { resolveSettings } from '@sbtools/sdk';
import { errorBefore18, splitStatements } from '@sbtools/sql/text';
import type { DiffInput } from '../tools/diff.js';
import { readDatabases } from './databases.js';
import { type DiffSide, parseSide, readSnapshot } from './sides.js';

const PLATFORM = `
  select from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where n.nspname = 'auth' and c.relname = 'users'
    and exists (select from pg_catalog.pg_proc where pronamespace = n.oid and proname = 'uid')
    and exists (select from pg_catalog.pg_namespace where nspname = 'storage')`;

const isSupabase = async (adapter: Adapter): Promise<boolean> => (await adapter.query(PLATFORM)).length > 0;

/** Databases say for themselves whether they are Supabase's. On any other, a schema named `auth` is the user's. */
async function profileOf(sides: readonly DiffSide[], ctx: ToolContext): Promise<Profile> {
  if (ctx.config.profile) return ctx.config.profile;
  const urls = sides.flatMap((side) => ('url' in side ? side.url : []));
  const verdicts = await Promise.all(urls.map((url) => withConnection(url, { readOnly: true }, isSupabase)));
  if (verdicts.length > 0) return verdicts.every(Boolean) ? 'supabase' : 'postgres';
  const profiles = sides.map(
    (side) =>
      ('files' in side
        ? resolveSettings(ctx.config, ctx.supabase, { dir: side.files.dir, files: () => side.files.files })
        : ctx.settings()
      ).profile,
  );
  return profiles.includes('supabase') ? 'supabase' : 'postgres';
}

async function readStored(side: DiffSide, profile: Profile, ctx: ToolContext): Promise<SchemaGraph | undefined> {
  if ('url' in side)
    return withConnection(side.url, { readOnly: true }, (adapter) => introspect(adapter, { profile, detailed: true }));
  return 'snapshot' in side ? readSnapshot(side.snapshot, ctx) : undefined;
}

/** Files say for themselves when they need PostgreSQL 18, so that comparing them takes no config. */
async function versionNeededBy(sides: readonly DiffSide[]): Promise<number | undefined> {
  for (const file of sides.flatMap((side) => ('files' in side ? side.files.files : []))) {
    for (const { text } of splitStatements(migrationOf(file).sql)) if (await errorBefore18(text)) return 18;
  }
  return undefined;
}

export async function readSides(
  { from, to, shadowUrl }: DiffInput,
  ctx: ToolContext,
): Promise<{ from: LoadedSchema; to: LoadedSchema; profile: Profile }> {
  const [first, second] = [parseSide('--from', from, ctx), parseSide('--to', to, ctx)];
  const profile = await profileOf([first, second], ctx);
  if ('url' in first && 'url' in second) {
    const [before, after] = await readDatabases(first.url, second.url, profile);
    return { from: { graph: before, standIns: [] }, to: { graph: after, standIns: [] }, profile };
  }
  const [before, after] = [await readStored(first, profile, ctx), await readStored(second, profile, ctx)];
  const postgresVersion = await versionNeededBy([first, second]);
  async function load(
    side: DiffSide,
    stored: SchemaGraph | undefined,
    like: SchemaGraph | undefined,
  ): Promise<LoadedSchema> {
    if (!('source' in side)) return { graph: stored ?? schemaGraph(), standIns: [] };
    ctx.ui.progress(`Loading ${side.files.dir}`);
    return loadSchema(ctx, side.source, {
      profile,
      shadowUrl,
      like,
      postgresVersion,
      inheritsDefaults: profile === 'supabase',
    });
  }
  return { from: await load(first, before, after), to: await load(second, after, before), profile };
}
