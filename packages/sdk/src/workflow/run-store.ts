import type { ArtifactLocation } from '../artifacts/envelope.js';
import type { WorkflowRun } from '../artifacts/schemas/workflow-run.js';
import { readArtifactOrNull, writeUnchecked } from '../artifacts/store.js';
import { hashValue } from '../hash.js';
import { SBT_VERSION } from '../version.js';

const ID = 'studio.workflow.run';
const VERSION = '1.0.0';

const fileNameOf = (workflowId: string): string => `workflow-${workflowId.replace(/[^\w.-]/g, '_')}`;

/** Each workflow's last run is kept beside `latest`, so that a release check does not erase a paused adoption. */
export function saveWorkflowRun(location: ArtifactLocation, run: WorkflowRun): void {
  const envelope = {
    id: ID,
    version: VERSION,
    producer: '@sbtools/sdk',
    generatedAt: run.updatedAt,
    inputs: { optionsHash: hashValue(run.input) },
    meta: { toolVersion: SBT_VERSION },
    data: run,
  };
  writeUnchecked(location, envelope, { name: fileNameOf(run.workflowId) });
  writeUnchecked(location, envelope);
}

/** The last run of one workflow, or of any. */
export function loadWorkflowRun(location: ArtifactLocation, workflowId?: string): WorkflowRun | null {
  const name = workflowId === undefined ? undefined : fileNameOf(workflowId);
  return readArtifactOrNull<WorkflowRun>(location, ID, VERSION, name)?.data ?? null;
}
