export { z } from 'zod';
export type { ArtifactEnvelope, ArtifactInputs, ArtifactLocation } from './artifacts/envelope.js';
export * from './artifacts/graphs.js';
export { artifactPath } from './artifacts/paths.js';
export * from './artifacts/registry.js';
export type * from './artifacts/schemas/index.js';
export {
  readArtifact,
  readArtifactOrNull,
  type WriteOptions,
  type WrittenArtifact,
  writeArtifact,
} from './artifacts/store.js';
export * from './cache/cache-store.js';
export * from './cache/content-cache.js';
export * from './config/config-schema.js';
export { type ConfigEdit, editConfig } from './config/edit-config.js';
export * from './config/settings-file.js';
export type { SupabaseConfig } from './config/supabase-config.js';
export * from './errors.js';
export * from './files.js';
export { compareFindings, severityRank } from './finding-order.js';
export * from './findings.js';
export * from './hash.js';
export * from './markdown.js';
export * from './project/baseline.js';
export * from './project/client-sources.js';
export { describePassedOver, SEVERAL_HISTORIES, severalHistories } from './project/discover.js';
export * from './project/file-tree.js';
export * from './project/git.js';
export { isFolder } from './project/locate.js';
export * from './project/project.js';
export { markUnlogged, type ReadLog, withReadLog } from './project/read-log.js';
export * from './project/revision.js';
export * from './project/scope.js';
export { type FoundHistory, type HistorySearch, searchHistories } from './project/search/search.js';
export { resolveSettings, type Settings } from './project/settings.js';
export * from './project/shipped.js';
export * from './project/sources.js';
export * from './project/state-folder.js';
export * from './remedy.js';
export * from './rule-pages.js';
export * from './secrets.js';
export * from './suggest.js';
export * from './tools/blocks.js';
export * from './tools/context.js';
export * from './tools/input-fields.js';
export * from './tools/plugin.js';
export * from './tools/proof-inputs.js';
export * from './tools/tool.js';
export * from './tools/tool-input.js';
export * from './tools/tool-registry.js';
export * from './tools/ui.js';
export * from './version.js';
export * from './wording.js';
export * from './workflow/engine.js';
export { loadWorkflowRun } from './workflow/run-store.js';
export * from './workflow/workflow.js';
