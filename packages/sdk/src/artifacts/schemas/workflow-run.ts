import * as z from 'zod';

export const checkpointSchema = z.enum(['review', 'approve']);
export type Checkpoint = z.infer<typeof checkpointSchema>;

const stepResultSchema = z.object({
  id: z.string(),
  tool: z.string(),
  status: z.enum(['pending', 'running', 'completed', 'failed', 'skipped']),
  /** The ids of the artifacts that it produced. */
  artifacts: z.array(z.string()),
  startedAt: z.string().optional(),
  finishedAt: z.string().optional(),
  /** It was run again on resuming, because what it was made from had changed. */
  redone: z.boolean().optional(),
  /** The result of a tool that produces no artifact. */
  output: z.unknown().optional(),
  error: z
    .object({ code: z.string(), message: z.string(), hint: z.string(), refusal: z.boolean().optional() })
    .optional(),
});
export type StepResult = z.infer<typeof stepResultSchema>;

export const workflowRunSchema = z.object({
  runId: z.string(),
  workflowId: z.string(),
  status: z.enum(['running', 'waiting_checkpoint', 'completed', 'failed']),
  /** Only while waiting. */
  checkpoint: checkpointSchema.optional(),
  startedAt: z.string(),
  updatedAt: z.string(),
  /** What the workflow was started with. */
  input: z.record(z.string(), z.unknown()),
  steps: z.array(stepResultSchema),
});
export type WorkflowRun = z.infer<typeof workflowRunSchema>;
