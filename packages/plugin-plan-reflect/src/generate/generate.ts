import { assertSupported, invertRenames, planChanges } from '@sbtools/migrate/diff';
import type { MigrationOp } from '@sbtools/migrate/operations';
import { writeMigrationFiles } from '@sbtools/runners';
import { findSecrets, plural, SbtError, shellQuote, type ToolContext } from '@sbtools/sdk';
import { toChanges } from '../plan/changes.js';
import { compare } from '../plan/compare.js';
import { type TableHint, withoutHolder } from '../plan/rename-hints.js';
import type { GenerateInput, GenerateOutput } from '../tools/migrate-generate.js';
import { findEndpoints } from './endpoints.js';
import { draftFiles } from './files.js';
import { nameFor } from './naming.js';

function refuseUnresolved(hints: readonly TableHint[]): void {
  const open = hints.filter(({ approved }) => !approved);
  if (open.length === 0) return;
  const lines = open.map(
    ({ holder, subject, from, to }) => `${subject === 'table' ? holder : `${holder}.${from}`} → ${to}`,
  );
  throw new SbtError(
    'UNRESOLVED_RENAME',
    `${plural(open.length, 'drop looks', 'drops look')} like a rename, so nothing was written:\n  ${lines.join('\n  ')}`,
    {
      hint: `To keep the data, pass ${open.map(({ flag }) => `--rename ${shellQuote(flag)}`).join(' ')}. To drop it, pass --allow-destructive.`,
      refusal: true,
    },
  );
}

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
  const { current, wanted, scope, records, warnings } = await findEndpoints(input, ctx);
  const { profile } = ctx.settings();
  const plan = compare(current, wanted, { scope, rename: input.rename, profile, lowLock: records !== 'whole schema' });
  const { ops, desired, renames, renameHints, reviewHints } = plan;
  assertSupported(ops);
  if (!input.allowDestructive) refuseUnresolved(renameHints);

  const reversal = planChanges(desired, current, { profile, lowLock: false, renames: invertRenames(renames) });
  const name = input.name?.trim() || (records === 'whole schema' ? 'initial schema' : nameFor(ops));
  const { migrations, files, ...drafted } = draftFiles(ctx, name, ops, reversal);
  if (!input.dryRun) writeMigrationFiles(ctx, migrations);

  const last = migrations.at(-1);
  const alreadyApplied = `The database has these changes already. Record that with: sbt migrate repair --applied-through ${last?.version}`;
  return {
    sql: files.map(({ sql }) => sql).join('\n'),
    filename: files[0]?.filename ?? null,
    files,
    ...drafted,
    changes: toChanges(ops),
    renameHints: renameHints.map(withoutHolder),
    reviewHints,
    warnings: [
      ...warnings,
      ...warningsAbout(ops),
      ...new Set(migrations.flatMap((migration) => migration.warnings)),
      ...reversal.flatMap(({ kind, note }) =>
        kind === 'unsupported' ? `The reversal stops with an error. ${note}.` : [],
      ),
      ...(records && last ? [alreadyApplied] : []),
    ],
  };
}
