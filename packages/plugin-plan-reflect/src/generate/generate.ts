import { declaredFiles, projectMigrations } from '@sbtools/migrate/desired';
import { assertSupported, invertRenames, planChanges, renameFlag } from '@sbtools/migrate/diff';
import type { MigrationOp } from '@sbtools/migrate/operations';
import { writeMigrationFiles } from '@sbtools/runners';
import { findSecrets, SbtError, type ToolContext } from '@sbtools/sdk';
import { loadParser } from '@sbtools/sql/text';
import { toChanges } from '../plan/changes.js';
import { type Comparison, compare } from '../plan/compare.js';
import { withoutHolder } from '../plan/rename-hints.js';
import type { GenerateInput, GenerateOutput } from '../tools/migrate-generate.js';
import { findEndpoints, schemaAfter } from './endpoints.js';
import { draftFiles } from './files.js';
import { nameFor } from './naming.js';
import { statementsLeftOut } from './not-schema.js';
import { planOnline } from './online.js';
import { settleRenames } from './renames.js';

function warningsAbout(ops: readonly MigrationOp[]): string[] {
  return ops.flatMap(({ kind, objectId, sql, irreversible, reasons }) => {
    if (findSecrets(sql).length > 0)
      return `${objectId} holds what looks like a secret. Take it out before you commit the file.`;
    if (kind === 'addColumn' && reasons?.includes('MAY_FAIL_ON_ROWS'))
      return `${objectId} is NOT NULL and has no default, so this fails if the table has rows.`;
    return irreversible ? `${objectId} cannot be fully reversed by SQL alone: ${irreversible}.` : [];
  });
}

export async function generate(input: GenerateInput, ctx: ToolContext): Promise<GenerateOutput> {
  if (input.online && input.fromDb) {
    throw new SbtError('INVALID_INPUT', '--online works from the migrations, not from the database', {
      hint: 'Record what the database has with --from-db first, and then run with --online.',
    });
  }
  const { current: start, wanted, scope, records, warnings } = await findEndpoints(input, ctx);
  const { profile } = ctx.settings();
  const compareWith = (rename: readonly string[], from = start): Comparison => {
    const comparison = compare(from, wanted, { scope, rename, profile, lowLock: records !== 'whole schema' });
    assertSupported(comparison.ops);
    return comparison;
  };
  const plan = input.allowDestructive
    ? compareWith(input.rename)
    : await settleRenames(compareWith, input.rename, ctx.ui);
  const online = input.online ? await planOnline(plan, input.shadowUrl, ctx) : undefined;
  let rest = plan;
  if (online?.isWaiting) rest = { ...plan, ops: [], desired: start, renames: [] };
  else if (online) rest = compareWith(plan.renames.map(renameFlag), await schemaAfter(online.drafts, input, ctx));
  const { ops, desired, renames } = rest;
  const current = online && !online.isWaiting ? rest.current : start;
  // Without --allow-destructive, what still looks like a rename was asked about.
  const reviewHints = [
    ...plan.reviewHints.filter(({ kind }) => kind !== 'rename' || input.allowDestructive),
    ...statementsLeftOut(declaredFiles(ctx), projectMigrations(ctx, true), await loadParser(), profile),
  ];

  const reversal = planChanges(desired, current, { profile, lowLock: false, renames: invertRenames(renames) });
  const name = input.name?.trim() || (records === 'whole schema' ? 'initial schema' : nameFor(ops));
  const { migrations, files, ...drafted } = draftFiles(ctx, name, { current, ops, reversal, leading: online?.drafts });
  if (!input.dryRun) writeMigrationFiles(ctx, migrations);

  const last = migrations.at(-1);
  const alreadyApplied = `The database has these changes already. Record that with: sbt migrate repair --applied-through ${last?.version}`;
  return {
    sql: files.map(({ sql }) => sql).join('\n'),
    filename: files[0]?.filename ?? null,
    files,
    ...drafted,
    changes: toChanges([...(online?.ops ?? []), ...ops], reversal),
    renameHints: plan.renameHints.map(withoutHolder),
    reviewHints,
    warnings: [
      ...warnings,
      ...(online?.warnings ?? []),
      ...warningsAbout(ops),
      ...new Set(migrations.flatMap((migration) => migration.warnings)),
      ...reversal.flatMap(({ kind, note }) =>
        kind === 'unsupported' ? `The reversal stops with an error. ${note}.` : [],
      ),
      ...(records && last ? [alreadyApplied] : []),
    ],
  };
}
