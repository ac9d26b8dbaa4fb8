import type { ArtifactDefinition } from '../artifacts/registry.js';
import type { RuleInfo } from '../findings.js';
import type { Tool, ToolContext } from './tool.js';

export interface SbtPlugin {
  name: string;
  version: string;
  /** Checked at load against what its tools declare, and against what the other plugins produce. */
  artifactCapabilities?: { produces?: string[]; consumes?: string[] };
  /** Schemas for the artifacts that it adds to the registry. */
  artifacts?: ArtifactDefinition[];
  /** Set by the loader: a hash of its code. */
  codeHash?: string;
  tools?: Tool[];
  /** Made with `defineRule`. The gate runs them beside its own. */
  rules?: RuleInfo[];
  /** Artifacts of its own whose `findings` the release gate counts. */
  gateEvidence?: string[];
  /** Lists for `sbt generate-atlas`, by category. */
  getAtlasData?(ctx: ToolContext): Record<string, unknown[]> | Promise<Record<string, unknown[]>>;
}
