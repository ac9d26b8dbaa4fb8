import { describe, expect, it } from 'vitest';
import { loadWorkflowRun, readArtifact, resumeWorkflow, startWorkflow, throwIfFailed } from '../src/index.js';
import { countingPlugin } from './counting-plugin.js';
import { contextFor, migrationFile, supabaseProject, writeFiles } from './scratch.js';

const STEPS = [{ tool: 'count', checkpoint: 'review' }, { tool: 'double', checkpoint: 'approve' }, { tool: 'finish' }];

function given(steps = STEPS) {
  const { plugin, state } = countingPlugin();
  const cwd = supabaseProject('select 1;');
  const ctx = () => contextFor(cwd, [plugin]);
  const start = (id = 'flow') => startWorkflow(id, steps, ctx());
  const resume = () => resumeWorkflow(loadWorkflowRun(ctx(), 'flow')!, steps, ctx());
  return { cwd, state, ctx, start, resume };
}
const statuses = (run) => run.steps.map((step) => step.status);

describe('the workflow engine', () => {
  it('pauses at each checkpoint and runs each step once', async () => {
    const { state, start, resume } = given();
    const runs = [await start(), await resume(), await resume()];
    expect(runs.map((run) => [run.status, run.checkpoint])).toEqual([
      ['waiting_checkpoint', 'review'],
      ['waiting_checkpoint', 'approve'],
      ['completed', undefined],
    ]);
    expect(state.runs).toEqual(['count', 'double', 'finish']);
    expect(runs[2].steps[2].output).toEqual({ done: true });
  });

  it('redoes stale steps on resuming, without asking their checkpoints again', async () => {
    const { cwd, ctx, start, resume } = given();
    await start();
    await resume();
    writeFiles(cwd, { [migrationFile(2)]: '' });
    const run = await resume();
    expect([run.status, ...run.steps.map((step) => step.redone)]).toEqual(['completed', true, true, undefined]);
    expect(readArtifact(ctx(), 'test.double', '1.0.0')?.data).toBe(4);
  });

  it('records a failure without its password, stops, and retries that step', async () => {
    const { state, start, resume } = given(STEPS.map(({ tool }) => ({ tool })));
    state.isBroken = true;
    const failed = await start();
    expect([failed.status, ...statuses(failed)]).toEqual(['failed', 'completed', 'failed', 'pending']);
    expect(() => throwIfFailed(failed)).toThrow('no luck at postgres://me:[redacted]@db/app');
    state.isBroken = false;
    expect((await resume()).status).toBe('completed');
    expect(state.runs).toEqual(['count', 'double', 'double', 'finish']);
  });

  it('skips a step, and its checkpoint, when the condition holds', async () => {
    const { state, start } = given([{ ...STEPS[0], skipWhen: (run) => run.workflowId === 'flow' }, STEPS[2]]);
    expect(statuses(await start())).toEqual(['skipped', 'completed']);
    expect(state.runs).toEqual(['finish']);
  });

  it('keeps a paused run when another workflow runs', async () => {
    const { ctx, start, resume } = given();
    await start();
    await start('other');
    expect(loadWorkflowRun(ctx())?.workflowId).toBe('other');
    expect((await resume()).checkpoint).toBe('approve');
  });

  it('refuses to resume with other steps', async () => {
    const { ctx, start } = given();
    await expect(resumeWorkflow(await start(), STEPS.slice(1), ctx())).rejects.toThrow(/other steps/);
  });
});
