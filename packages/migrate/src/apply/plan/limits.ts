import { DEFAULT_RISK_BUDGET, DESTRUCTIVE_LEVEL, evaluatePolicy, RISK_LEVELS } from '../../risk/index.js';
import type { PlanOptions } from '../options.js';
import type { Problem } from '../problem.js';
import type { FoldedStep } from './fold-pending.js';

const HIGHEST_LEVEL = RISK_LEVELS.length - 1;

export function budgetOf({ maxRisk, allowDestructive, environment }: PlanOptions): number {
  if (!allowDestructive) return maxRisk ?? environment?.maxRisk ?? DEFAULT_RISK_BUDGET;
  return maxRisk !== undefined && maxRisk >= DESTRUCTIVE_LEVEL ? maxRisk : HIGHEST_LEVEL;
}

const budgetHint = (level: number, budget: number): string =>
  `If that is intended, add ${level >= DESTRUCTIVE_LEVEL && budget < DESTRUCTIVE_LEVEL ? '--allow-destructive' : `--max-risk ${level}`}.`;

/** Why a step of this level would be refused, if it would. */
export function refusalAtLevel(level: number, options: PlanOptions): Pick<Problem, 'hint'> | undefined {
  const budget = budgetOf(options);
  const [problem] = policyProblems(level, options);
  if (problem) return { hint: `${problem.message}. ${problem.hint}` };
  return level > budget ? { hint: budgetHint(level, budget) } : undefined;
}

export function budgetProblems(steps: readonly FoldedStep[], budget: number): Problem[] {
  return steps
    .filter(({ step }) => step.level > budget)
    .map(({ migration, step: { line, level, reasons } }) => ({
      code: 'OVER_BUDGET',
      file: migration.path,
      line,
      message: `${reasons[0]}: risk ${level} (${RISK_LEVELS[level]}), over the budget of ${budget}`,
      hint: budgetHint(level, budget),
    }));
}

/** `maxRisk` is undefined when nothing is pending. */
export function policyProblems(
  maxRisk: number | undefined,
  { environment, ticket, allowDestructive }: PlanOptions,
): Problem[] {
  if (!environment) return [];
  const verdict = evaluatePolicy(environment, maxRisk);
  const subject = environment.name ? `The environment "${environment.name}"` : 'The environment';
  const rules: [isBroken: boolean, problem: Problem][] = [
    [
      verdict.blockedInProduction,
      {
        code: 'DESTRUCTIVE_BLOCKED',
        message: `${subject} allows no destructive step`,
        hint: 'Take the step out, or change "blockDestructive" in .sbt/config.json.',
      },
    ],
    [
      verdict.requiresDestructiveApproval && !verdict.blockedInProduction && !allowDestructive,
      {
        code: 'APPROVAL_REQUIRED',
        message: `${subject} needs approval for destructive steps`,
        hint: 'If that is intended, add --allow-destructive.',
      },
    ],
    [
      verdict.requiresChangeTicket && !ticket?.trim(),
      { code: 'TICKET_REQUIRED', message: `${subject} needs a change ticket`, hint: 'Name it with --ticket <id>.' },
    ],
  ];
  return rules.filter(([isBroken]) => isBroken).map(([, problem]) => problem);
}
