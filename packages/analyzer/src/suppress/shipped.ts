import { BASELINE_FILE, type Baseline, type Finding } from '@sbtools/sdk';
import { BRANCH_CODES } from './branch-codes.js';
import { type Sorted, suppress } from './sorted.js';

/** Whether a finding is only about what a statement did when it ran. An exposure or a leaked secret outlasts that. */
export const endsWithItsStatement = ({ subject, category, code }: Finding): boolean =>
  subject === 'statement' && category !== 'exposure' && code !== 'SECRET_IN_MIGRATION' && !BRANCH_CODES.includes(code);

/** Sets aside what is said of the statements of files that are recorded as shipped, and have not changed since. */
export function applyShipped(sorted: Sorted, { shipped }: Baseline, checksums: Record<string, string>): Sorted {
  if (!shipped) return sorted;
  return suppress(sorted, 'baseline', (finding) => {
    const checksum = checksums[finding.file ?? ''];
    const hasShipped = checksum !== undefined && shipped[finding.file ?? ''] === checksum;
    return hasShipped && endsWithItsStatement(finding)
      ? `Its file has shipped, as ${BASELINE_FILE} records`
      : undefined;
  });
}
