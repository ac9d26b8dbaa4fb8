// Types only, taken from the tools' own declarations, so that a change to one fails the dashboard's type check.
import type {
  applyTool,
  auditTool,
  exportTool,
  historyTool,
  listTool,
  planTool,
  purgeTool,
  restoreTool,
  rollbackTool,
  rowsTool,
  statusTool,
  verifyTool,
} from '@sbtools/plugin-apply';
import type { fixTool } from '@sbtools/plugin-fix';
import type { intentPatchTool } from '@sbtools/plugin-intent-sync';
import type { accessTool, endpointMapTool } from '@sbtools/plugin-lint';
import type { migrateGenerateTool, schemaPullTool } from '@sbtools/plugin-plan-reflect';
import type { baselineTool } from '@sbtools/plugin-release-gate';
import type {
  addColumnTool,
  addConstraintTool,
  addFunctionTool,
  addIndexTool,
  addRlsPolicyTool,
  createRpcTool,
  createTableTool,
  createViewTool,
  greenfieldInitTool,
} from '@sbtools/plugin-scaffold';
import type { Checkpoint, ReleaseGateData, RulePage, SqlAstData, Tool, WorkflowRun } from '@sbtools/sdk';

type NoInput = Record<never, never>;

export interface AdoptionStatus {
  workflow: { steps: { tool: string; checkpoint?: Checkpoint }[] };
  run: WorkflowRun | null;
}

/** The CLI stands above the studio, so its declarations cannot be imported. */
interface CliTools {
  explain: Tool<{ code?: string }, RulePage | { rules: Omit<RulePage, 'markdown'>[] }>;
  'studio-adopt': Tool<{ resume: boolean; restart: boolean }, WorkflowRun>;
  'studio-release-check': Tool<NoInput, ReleaseGateData>;
  'workflow-status': Tool<{ id: string }, AdoptionStatus>;
}

interface Scaffolds {
  'studio-add-column': typeof addColumnTool;
  'studio-add-constraint': typeof addConstraintTool;
  'studio-add-function': typeof addFunctionTool;
  'studio-add-index': typeof addIndexTool;
  'studio-add-rls-policy': typeof addRlsPolicyTool;
  'studio-create-rpc': typeof createRpcTool;
  'studio-create-table': typeof createTableTool;
  'studio-create-view': typeof createViewTool;
}

interface Tools extends CliTools, Scaffolds {
  fix: typeof fixTool;
  'migrate-apply': typeof applyTool;
  'migrate-generate': typeof migrateGenerateTool;
  'migrate-history': typeof historyTool;
  'migrate-plan': typeof planTool;
  'migrate-rollback': typeof rollbackTool;
  'migrate-status': typeof statusTool;
  'migrate-verify': typeof verifyTool;
  'migration-audit': typeof auditTool;
  'recover-export': typeof exportTool;
  'recover-list': typeof listTool;
  'recover-purge': typeof purgeTool;
  'recover-restore': typeof restoreTool;
  'recover-rows': typeof rowsTool;
  'schema-pull': typeof schemaPullTool;
  'studio-access': typeof accessTool;
  'studio-baseline': typeof baselineTool;
  'studio-endpoint-map': typeof endpointMapTool;
  'studio-greenfield-init': typeof greenfieldInitTool;
  'studio-intent-patch': typeof intentPatchTool;
  'studio-sql-parse': Tool<NoInput, SqlAstData>;
}

export type ToolId = keyof Tools;
export type ScaffoldId = keyof Scaffolds;

/** A value as it arrives in JSON. */
type Sent<Value> = Value extends Date
  ? string
  : Value extends object
    ? { [Key in keyof Value]: Sent<Value[Key]> }
    : Value;

/** Any key may be left out, since the declared type has its defaults filled in. */
export type ToolInput<Id extends ToolId> = Partial<Parameters<Tools[Id]['run']>[0]> & { yes?: boolean };
export type ToolOutput<Id extends ToolId> = Sent<Awaited<ReturnType<Tools[Id]['run']>>>;
