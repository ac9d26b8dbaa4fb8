/** These fire only with `--since`, so a waiver of one is not stale just because a run has no such finding. */
export const BRANCH_CODES: readonly string[] = ['MIGRATION_EDITED', 'MIGRATION_DELETED', 'MIGRATION_BACKDATED'];
