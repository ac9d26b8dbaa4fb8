import type { SchemaGraph } from '@sbtools/schema';
import {
  type Baseline,
  type Config,
  hashContent,
  type MigrationSources,
  type Project,
  readBaseline,
  readClientSources,
  readScope,
  type Scope,
  type Settings,
  type SourceFile,
} from '@sbtools/sdk';

/** All that a verdict depends on, beside the rules. */
export interface AnalyzerInputs {
  sources: MigrationSources;
  config: Config;
  settings: Settings;
  scope: Scope;
  baseline: Baseline;
  live?: LiveSchema;
  /** The application's code. */
  clients?: readonly SourceFile[];
  /** Files from outside the history, which are checked as if they came after it. */
  drafts?: readonly SourceFile[];
}

/** What a database held when it was last looked at. */
export interface LiveSchema {
  target: string;
  capturedAt: string;
  graph: SchemaGraph;
}

/** The inputs that rules see. Changing any other repeats no analysis of the migrations. */
export type RuleInputs = Omit<AnalyzerInputs, 'scope' | 'baseline' | 'clients'>;

export const inputsOf = (project: Project, live?: LiveSchema): AnalyzerInputs => ({
  sources: project.sources(),
  config: project.config,
  settings: project.settings(),
  scope: readScope(project),
  baseline: readBaseline(project),
  clients: readClientSources(project),
  live,
});

export function ruleInputsOf({
  scope: _scope,
  baseline: _baseline,
  clients: _clients,
  ...inputs
}: AnalyzerInputs): RuleInputs {
  const { waivers: _waivers, rules: _severities, ...config } = inputs.config;
  return { ...inputs, config };
}

/** A cache key for any part of the inputs. A file counts by its hash. */
export const keyOf = (inputs: unknown): string => hashContent(JSON.stringify(inputs, withoutBytes));

/** Leaves the bytes out before JSON.stringify can turn them into a list of numbers. */
const withoutBytes = (_key: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && 'bytes' in value && 'hash' in value
    ? { ...value, bytes: undefined }
    : value;
