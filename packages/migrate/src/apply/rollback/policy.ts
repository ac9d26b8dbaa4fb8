import { listed } from '@sbtools/sdk';
import { DESTRUCTIVE_LEVEL, RISK_LEVELS } from '../../risk/index.js';
import type { PlanOptions } from '../options.js';
import { budgetOf, policyProblems } from '../plan/limits.js';
import type { Problem } from '../problem.js';
import type { UndoneMigration } from './undo-migration.js';

/** A rollback has a risk budget only where the environment or the caller sets one. */
export function rollbackPolicyProblems(preview: readonly UndoneMigration[], options: PlanOptions): Problem[] {
  const budget =
    (options.maxRisk ?? options.environment?.maxRisk) === undefined ? Number.POSITIVE_INFINITY : budgetOf(options);
  const overBudget = preview.flatMap(({ id, riskLevel = 0, removes = [] }): Problem[] => {
    if (riskLevel <= budget) return [];
    const what = removes.length > 0 ? `removes ${listed(removes.slice(0, 5))}, which is` : 'is';
    return [
      {
        code: 'OVER_BUDGET',
        message: `Rolling back ${id} ${what} risk ${riskLevel} (${RISK_LEVELS[riskLevel]}), over the budget of ${budget}`,
        hint: `If that is intended, add ${riskLevel >= DESTRUCTIVE_LEVEL ? '--allow-destructive' : `--max-risk ${riskLevel}`}.`,
      },
    ];
  });
  return [...overBudget, ...policyProblems(Math.max(0, ...preview.map(({ riskLevel = 0 }) => riskLevel)), options)];
}
