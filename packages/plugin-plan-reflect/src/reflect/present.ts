import type { Block, PlanReflectData } from '@sbtools/sdk';
import { reviewBlocks, riskCell } from '../plan/present.js';
import type { ReflectInput } from '../tools/plan-reflect.js';
import { renderPlan } from './render.js';
import { changedTables, detailsOf, headline, obstacles } from './wording.js';

export function presentReflection(plan: PlanReflectData, { format, out }: ReflectInput): Block[] {
  if (format !== undefined && out === undefined) return [{ kind: 'raw', text: renderPlan(plan, format) }];
  const rows = [
    ...changedTables(plan).map((table) => [
      table.qualifiedName,
      table.action,
      riskCell(table.risk.level),
      detailsOf(table)
        .map(([label, names]) => `${label} ${names.join(', ')}`)
        .join('; '),
    ]),
    ...plan.objects.map(({ qualifiedName, kind, action, risk }) => [qualifiedName, action, riskCell(risk.level), kind]),
  ];
  if (rows.length === 0)
    return [{ kind: 'text', tone: 'good', text: headline(plan) }, ...reviewBlocks(plan.reviewHints)];
  return [
    { kind: 'heading', text: headline(plan) },
    { kind: 'table', columns: ['Object', 'Action', 'Risk', 'Details'], rows },
    { kind: 'sql', sql: plan.estimatedExecution.statements.join('\n') },
    ...obstacles(plan).map((text): Block => ({ kind: 'text', tone: 'warn', text })),
    ...reviewBlocks(plan.reviewHints),
  ];
}
