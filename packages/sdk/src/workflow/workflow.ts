import type { Checkpoint, WorkflowRun } from '../artifacts/schemas/workflow-run.js';
import type { Audience, ControlMode } from '../tools/tool.js';

export interface WorkflowStep {
  /** Needed only when a workflow uses one tool twice. */
  id?: string;
  tool: string;
  /** The tool's input, from what the workflow was started with and from earlier results. */
  input?(run: WorkflowRun): unknown;
  /** Pause after this step. */
  checkpoint?: Checkpoint;
  skipWhen?(run: WorkflowRun): boolean;
}

export interface Workflow {
  id: string;
  summary: string;
  audience: Audience;
  modes?: ControlMode[];
  steps: WorkflowStep[];
}
