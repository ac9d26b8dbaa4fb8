import { didYouMean, SbtError, type Workflow, type WorkflowRun } from '@sbtools/sdk';
import * as z from 'zod';

const givenInput = (run: WorkflowRun): unknown => run.input;

export const adoptBackend: Workflow = {
  id: 'adopt-backend',
  summary: 'Read a database and its migrations, and build the intent graph',
  audience: 'backend-dev',
  modes: ['managed', 'assisted'],
  steps: [
    { tool: 'studio-introspect' },
    { tool: 'studio-sql-parse', checkpoint: 'review' },
    { tool: 'studio-intent-sync', checkpoint: 'approve' },
    { tool: 'studio-intent-init' },
  ],
};

/** The gate checks a commit in a copy of its own, so the working tree need not be read. */
const checksACommit = (run: WorkflowRun): boolean => run.input.commit !== undefined;

export const releaseCheck: Workflow = {
  id: 'release-check',
  summary: 'Run every check and give one verdict',
  audience: 'mixed',
  steps: [
    { tool: 'studio-rls-check', skipWhen: checksACommit },
    { tool: 'studio-rpc-lint', skipWhen: checksACommit },
    { tool: 'studio-lint', skipWhen: checksACommit },
    { tool: 'studio-release-gate', input: givenInput },
  ],
};

const createTable: Workflow = {
  id: 'create-table',
  summary: 'Write the migration for a new table, then lint it',
  audience: 'business',
  modes: ['managed', 'assisted'],
  steps: [{ tool: 'studio-create-table', input: givenInput }, { tool: 'studio-lint' }],
};

const addRlsPolicy: Workflow = {
  id: 'add-rls-policy',
  summary: 'Write the migration for a policy, then check who can reach which rows',
  audience: 'business',
  modes: ['managed', 'assisted'],
  steps: [{ tool: 'studio-add-rls-policy', input: givenInput }, { tool: 'studio-rls-check' }],
};

export const WORKFLOWS: readonly Workflow[] = [adoptBackend, releaseCheck, createTable, addRlsPolicy];

export const workflowIdSchema: z.ZodString = z.string().describe(WORKFLOWS.map((workflow) => workflow.id).join(' | '));

export function workflowById(id: string): Workflow {
  const workflow = WORKFLOWS.find((each) => each.id === id);
  if (workflow) return workflow;
  const ids = WORKFLOWS.map((each) => each.id);
  throw new SbtError('UNKNOWN_WORKFLOW', `There is no workflow named "${id}"`, {
    hint: `${didYouMean(id, ids)}The workflows are ${ids.join(', ')}.`,
  });
}
