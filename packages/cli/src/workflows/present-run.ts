import {
  type Block,
  parseToolInput,
  type StepResult,
  type Tone,
  type Tool,
  type ToolContext,
  type WorkflowRun,
} from '@sbtools/sdk';
import { workflowById } from './definitions.js';

const TONES: Record<StepResult['status'], Tone> = {
  completed: 'good',
  failed: 'bad',
  running: 'warn',
  pending: 'muted',
  skipped: 'muted',
};

export function stepTable({ steps }: WorkflowRun): Block {
  const rows = steps.map((step) => [
    step.tool,
    { text: step.status, tone: TONES[step.status] },
    step.error?.message ?? step.artifacts.join(', '),
  ]);
  return { kind: 'table', columns: ['Step', 'Status', 'Result'], rows };
}

interface FinishedStep {
  tool: Tool;
  input: unknown;
  output(): unknown;
}

function latestSteps(run: WorkflowRun, ctx: ToolContext): FinishedStep[] {
  const { steps } = workflowById(run.workflowId);
  const end = run.steps.findLastIndex((step) => step.status === 'completed') + 1;
  const start = steps.slice(0, Math.max(0, end - 1)).findLastIndex((step) => step.checkpoint) + 1;
  return steps.slice(start, end).flatMap((step, offset) => {
    const result = run.steps[start + offset];
    if (result?.status !== 'completed') return [];
    const tool = ctx.registry.get(step.tool);
    const output = (): unknown => result.output ?? ctx.stored(result.artifacts[0] ?? '');
    return [{ tool, input: parseToolInput(tool, step.input?.(run)), output }];
  });
}

/** What the steps since the last checkpoint found, as each tool shows it. */
export async function latestResults(run: WorkflowRun, ctx: ToolContext): Promise<Block[]> {
  const steps = latestSteps(run, ctx);
  // The gate's report already holds the findings of the checks before it.
  const shown = steps.at(-1)?.tool.id === 'studio-release-gate' ? steps.slice(-1) : steps;
  const blocks: Block[] = [];
  for (const [index, { tool, input, output }] of shown.entries()) {
    const data = output();
    const presented = data === undefined ? [] : ((await tool.present?.(data, input, ctx)) ?? []);
    const isEnd = run.status === 'completed' && index === shown.length - 1;
    blocks.push(...presented.filter((block) => block.kind !== 'next' || isEnd));
  }
  return blocks;
}

/** A workflow's answer is that of its last step. */
export function answersNo(run: WorkflowRun, ctx: ToolContext): boolean {
  const last = latestSteps(run, ctx).at(-1);
  return run.status === 'completed' && last?.tool.failed?.(last.output(), last.input, ctx) === true;
}

export async function presentRun(run: WorkflowRun, ctx: ToolContext, resumeCommand: string): Promise<Block[]> {
  if (!run.checkpoint) return latestResults(run, ctx);
  return [
    // In a terminal the results were shown with the question.
    ...(ctx.ui.interactive ? [] : await latestResults(run, ctx)),
    { kind: 'text', tone: 'warn', text: `Paused at the ${run.checkpoint} checkpoint.` },
    {
      kind: 'next',
      steps: [
        [resumeCommand, 'Pass this checkpoint'],
        [`${resumeCommand} --yes`, 'Pass them all'],
      ],
    },
  ];
}
