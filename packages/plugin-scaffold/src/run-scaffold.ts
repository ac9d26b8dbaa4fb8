import { groupMarkOf, groupMarks } from '@sbtools/migrate/operations';
import { nextMigrationFiles, writeMigrationFiles } from '@sbtools/runners';
import { isPlatformSchema, type SchemaGraph, schemaGraph, type Table } from '@sbtools/schema';
import {
  graphOfAst,
  type IntentGraphData,
  isFolder,
  type RunContext,
  readScope,
  SbtError,
  shellQuote,
} from '@sbtools/sdk';
import { loadParser } from '@sbtools/sql/text';
import { declaredEdit, writeDeclaredEdit } from './declared/update-declared.js';
import { invalid } from './input/fragments.js';
import { KnownSchema } from './input/known-schema.js';
import { withObject } from './intent-update.js';
import type { Plan, Scaffolding } from './scaffolding.js';
import type { ScaffoldResult } from './tools/scaffold-tool.js';

const schemaOfFiles = async (ctx: RunContext): Promise<SchemaGraph> =>
  isFolder(ctx.migrationsDir) ? graphOfAst(await ctx.need('studio.sql.ast')) : schemaGraph();

/** Adds the tables that only the database has, where a person has put them under management. */
function withAdoptedTables(files: SchemaGraph, intent: IntentGraphData | undefined): SchemaGraph {
  const ids = new Set(files.tables.map(({ id }) => id));
  const adopted = intent?.entities.filter(({ id, presence }) => presence === 'database' && !ids.has(id)) ?? [];
  return { ...files, tables: [...files.tables, ...adopted] };
}

function entityIn(known: KnownSchema, ctx: RunContext, intent: IntentGraphData | undefined, given: string): Table {
  const manage = (id: string): string =>
    `sbt studio-intent-patch --entity ${shellQuote(id)} --action set-status --status managed`;
  const isOpaque = (id: string): boolean => intent?.opaqueBlocks.some((block) => block.id === `entity:${id}`) === true;
  const opaque = [given, `public.${given}`].find(isOpaque);
  if (opaque !== undefined) {
    throw new SbtError(
      'ENTITY_OPAQUE',
      `${opaque} is opaque: the migrations do not describe it well enough to change it`,
      {
        hint: `Bring the migrations in line and adopt again, or run ${manage(opaque)}.`,
      },
    );
  }
  const table = known.table(given);
  if (readScope(ctx).entities[table.id] === 'excluded') {
    throw new SbtError('ENTITY_EXCLUDED', `${table.id} is excluded from management`, {
      hint: `Run ${manage(table.id)}.`,
    });
  }
  const drift = intent?.entities.find(({ id }) => id === table.id)?.driftDetails;
  if (drift !== undefined && !ctx.options.yes) {
    throw new SbtError('ENTITY_DRIFTED', `${table.id} has drifted: ${drift}`, {
      hint: 'Pass --yes to build on what the migrations say, or bring the two in line and adopt again.',
    });
  }
  return table;
}

/** Drafts migrations against the schema as the files leave it, and writes them only if every check has passed. */
export async function runScaffold(
  ctx: RunContext,
  dryRun: boolean,
  plan: (scaffolding: Scaffolding) => Plan,
): Promise<ScaffoldResult> {
  const settings = ctx.settings();
  const intent = ctx.stored('studio.intent.graph');
  const known = new KnownSchema(withAdoptedTables(await schemaOfFiles(ctx), intent), settings);
  const parser = await loadParser();
  const warnings: string[] = [];
  const entity: Scaffolding['entity'] = (given, options) => {
    const table = entityIn(known, ctx, intent, given);
    if (options?.forPolicy || !isPlatformSchema(table.schema, settings.profile)) return table;
    throw invalid(
      `${table.id} is the platform's, and takes only policies`,
      'Make a table of your own that refers to it.',
    );
  };
  const { drafts, objectId, declaration } = plan({
    known,
    parser,
    settings,
    entity,
    warn: (message) => warnings.push(message),
  });
  for (const { sql } of drafts) {
    const { error } = parser.statements(sql);
    if (error)
      throw invalid(`The flags do not add up to valid SQL: ${error.message}`, 'Check the flags that hold SQL.');
  }

  // The files of one change are rolled back together.
  const marks = drafts.some(({ sql }) => groupMarkOf(sql)) ? [] : groupMarks(drafts.map(({ sql }) => sql));
  const migrations = nextMigrationFiles(
    ctx.sources({ allowMissing: true }),
    drafts.map((draft, index) => ({ mayBlock: true, ...draft, sql: (marks[index] ?? '') + draft.sql })),
    ctx.config.layout,
  );
  warnings.push(...new Set(migrations.flatMap((migration) => migration.warnings)));
  const declared = declaration && declaredEdit(ctx, parser, declaration);
  if (!dryRun) {
    writeMigrationFiles(ctx, migrations);
    if (declared) writeDeclaredEdit(ctx, declared);
    if (intent) ctx.publish('studio.intent.graph', withObject(intent, await schemaOfFiles(ctx), objectId));
  }
  const files = migrations.map(({ filename, path, sql }) => ({ filename, path, sql }));
  return {
    sql: files.map(({ sql }) => sql).join('\n'),
    filename: files[0]?.filename ?? '',
    files,
    declaredFile: declared?.path,
    dryRun,
    warnings,
  };
}
