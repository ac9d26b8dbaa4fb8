import { type AppliedMigration, appliedDeleteSql } from '../../ledger/applied.js';
import { progressDeleteSql } from '../../ledger/progress.js';
import { supersedeStepsSql } from '../../ledger/steps.js';
import { supabaseDeleteSql } from '../../ledger/supabase-history.js';

/** Makes a migration pending again. `remaining` are those that stay applied, which may share its version. */
export function forgetSql(
  id: string,
  applied: AppliedMigration | undefined,
  remaining: readonly AppliedMigration[],
): string[] {
  const script = [appliedDeleteSql(applied?.id ?? id), progressDeleteSql(id), supersedeStepsSql(applied?.id ?? id, 0)];
  const version = applied?.shared ? applied.version : undefined;
  const isLastOfVersion = version !== undefined && !remaining.some((other) => other.version === version);
  return isLastOfVersion ? [...script, supabaseDeleteSql(version)] : script;
}
