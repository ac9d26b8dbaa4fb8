/** These fire only with `--prove`. */
export const PROOF_CODES: readonly string[] = ['ACCESS_PROVED', 'PROOF_INCOMPLETE'];

/** These fire only with `--since` or `--prove`, so a waiver of one is not stale just because a run has no such finding. */
export const BRANCH_CODES: readonly string[] = [
  'MIGRATION_EDITED',
  'MIGRATION_DELETED',
  'MIGRATION_BACKDATED',
  ...PROOF_CODES,
];
