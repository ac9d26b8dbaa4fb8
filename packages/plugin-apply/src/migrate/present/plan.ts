import { type Block, plural, type ToolContext } from '@sbtools/sdk';
import { commandWriter } from '../command.js';
import { targetsTable } from '../fleet/present.js';
import type { PlanOutput } from '../outputs.js';
import { firstWords, problemBlocks, riskCell, say, warningBlocks } from './common.js';
import { copyBlocks } from './kept-data.js';

/** Past this many steps, only those that stall or destroy are listed. */
const DETAIL_LIMIT = 60;

const DECLARED_EDITED = 'The declared schema was edited after the newest migration was written.';

export function presentPending({ migrations }: PlanOutput): Block[] {
  const isLong = migrations.reduce((count, { steps }) => count + steps.length, 0) > DETAIL_LIMIT;
  const details = migrations.flatMap(({ path, transactional, steps }): Block[] => {
    const shown = steps.filter(({ level }) => !isLong || level >= 3);
    const rows = shown.map(({ line, level, sql, reasons, done }) => [
      line,
      done ? 'done' : riskCell(level),
      firstWords(sql),
      level >= 2 ? (reasons[0] ?? '') : '',
    ]);
    const heading: Block = { kind: 'heading', text: transactional ? path : `${path} (step by step)` };
    return rows.length > 0 ? [heading, { kind: 'table', columns: ['Line', 'Risk', 'Statement', 'Why'], rows }] : [];
  });
  const rows = migrations.map(({ path, steps, maxRisk }) => [path, steps.length, riskCell(maxRisk)]);
  return [
    ...(isLong ? [{ kind: 'table' as const, columns: ['Pending', 'Steps', 'Risk'], rows }] : []),
    ...details,
    ...copyBlocks(migrations),
  ];
}

export function presentPlan(plan: PlanOutput, ctx: ToolContext): Block[] {
  const { migrations, probes, refusals, maxRisk, budget } = plan;
  const passed = probes.filter(({ violations }) => violations === 0).length;
  const skipped = probes
    .filter((probe) => probe.skipped)
    .map((probe) => `${probe.file}:${probe.line}: rows ${probe.description} were not counted: ${probe.skipped}`);
  const summary =
    migrations.length === 0
      ? 'Nothing is pending.'
      : `${plural(migrations.length, 'migration')} pending, with risk up to ${maxRisk} and a budget of ${budget}.`;
  const mayNeedGenerate = plan.declaredSchema === 'edited' || (plan.declaredSchema && migrations.length === 0);
  const generate: [string, string] = [
    commandWriter({ options: { cwd: ctx.options.cwd, migrations: ctx.options.migrations } })(
      'migrate generate --name NAME',
    ),
    'turn edits of the declared schema into a migration',
  ];
  return [
    ...presentPending(plan),
    ...(plan.targets ? [targetsTable(plan.targets, { failed: 'refused' })] : []),
    ...(passed > 0 ? [say(`${plural(passed, 'preflight probe')} found no row in the way.`)] : []),
    ...(skipped.length > 0 ? [say(skipped.join('\n'), 'muted')] : []),
    ...warningBlocks([
      ...plan.warnings,
      plan.gate?.status === 'fail' && plan.gateWarning,
      plan.declaredSchema === 'edited' && DECLARED_EDITED,
    ]),
    ...problemBlocks(refusals),
    plan.ok ? say(summary, 'good') : say(`${summary} Applying would be refused.`, 'bad'),
    ...(mayNeedGenerate ? [{ kind: 'next' as const, steps: [generate] }] : []),
  ];
}
