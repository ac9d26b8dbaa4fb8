import { type AppliedMigration, appliedDeleteSql } from '../../ledger/applied.js';
import { progressDeleteSql } from '../../ledger/progress.js';
import { supersedeStepsSql } from '../../ledger/steps.js';
import { supabaseDeleteSql } from '../../ledger/supabase-history.js';

/** Makes a migration pending again. `remaining` are those that stay applied, which may share its version. */
export function forgetSql(
  historyId: number,
  id: string,
  applied: AppliedMigration | undefined,
  remaining: readonly AppliedMigration[],
): string[] {
  const script = [
    appliedDeleteSql(historyId, applied?.id ?? id),
    progressDeleteSql(historyId, id),
    supersedeStepsSql(historyId, applied?.id ?? id, 0),
    ...(applied?.runnerRecord ? [applied.runnerRecord.deleteSql] : []),
  ];
  const version = applied?.shared ? applied.version : undefined;
  const isLastOfVersion = version !== undefined && !remaining.some((other) => other.version === version);
  return isLastOfVersion ? [...script, supabaseDeleteSql(version)] : script;
}
