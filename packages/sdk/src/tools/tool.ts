import type { z } from 'zod';
import type { ArtifactInputs } from '../artifacts/envelope.js';
import type { ArtifactData } from '../artifacts/registry.js';
import type { Project } from '../project/project.js';
import type { Block } from './blocks.js';
import type { ToolRegistry } from './tool-registry.js';
import type { Ui } from './ui.js';

export const LAYERS = ['understand', 'design', 'generate', 'validate', 'plan', 'apply', 'recover', 'project'] as const;
export type Layer = (typeof LAYERS)[number];

export const AUDIENCES = ['backend-dev', 'business', 'mixed'] as const;
export type Audience = (typeof AUDIENCES)[number];

export const CONTROL_MODES = ['managed', 'assisted', 'loose'] as const;
export type ControlMode = (typeof CONTROL_MODES)[number];

/** One declaration, from which the command, the HTTP route and the catalog entry are derived. */
export interface Tool<Input = unknown, Output = unknown> {
  id: string;
  /** The words after `sbt`, when they are not the id: `migrate apply`. */
  command?: string;
  aliases?: string[];
  /** One line for `--help`. */
  summary: string;
  /** Whole command lines. */
  examples?: string[];
  layer: Layer;
  audience: Audience;
  /** The degrees of control that it suits. All of them when absent. */
  modes?: ControlMode[];
  /**
   * A `z.object`. Each key is a flag (`maxRisk` is `--max-risk`) and its `describe` text the help. An array repeats,
   * and a boolean that defaults to true is `--no-…`.
   */
  input: z.ZodType<Input>;
  /** Keys of `input` that are arguments instead of flags, in order. */
  positionals?: string[];
  /** Flags that it does not know go to its last positional, for another tool. */
  passesFlagsOn?: boolean;
  /** Artifacts that are brought up to date before it runs. */
  consumes?: string[];
  /** Artifacts that it uses if they are there, without producing them. */
  reads?: string[];
  produces?: string[];
  /** Artifacts of another producer that it rewrites. */
  updates?: string[];
  /**
   * Its result is the data of its first artifact, and follows from its declared inputs alone. It is not run while
   * those are unchanged.
   */
  pure?: boolean;
  /** Kept off the HTTP API, because it takes paths or acts on the machine. */
  terminalOnly?: boolean;
  /** Keys of `input` that name a file or another database, which the HTTP API refuses. */
  terminalOnlyInputs?: string[];
  /** Hashes of what else it is made from. Config, input, declared artifacts and sbt's version are already counted. */
  fingerprint?(input: Input, ctx: ToolContext): ArtifactInputs | Promise<ArtifactInputs>;
  /** Gives what `--json` prints. Every command's declaration is loaded at start-up, so import heavy code in here. */
  run(input: Input, ctx: RunContext): Promise<Output>;
  /** Whether the answer is no, which is exit 1. */
  failed?(output: Output, input: Input, ctx: ToolContext): boolean;
  present?(output: Output, input: Input, ctx: ToolContext): Block[] | Promise<Block[]>;
}

export const defineTool = <Input, Output>(tool: Tool<Input, Output>): Tool<Input, Output> => tool;

export interface ToolContext extends Project {
  ui: Ui;
  registry: ToolRegistry;
  /** An artifact's data as it is for the present files, from its producer if need be. Do not change it. */
  need<Id extends string>(artifactId: Id): Promise<ArtifactData<Id>>;
  /** Like `need`, but gives only the hash of the data, for a fingerprint. */
  hashOf(artifactId: string): Promise<string>;
  /** An artifact's data as it was last stored, however old. */
  stored<Id extends string>(artifactId: Id): ArtifactData<Id> | undefined;
  runTool<Output = unknown>(toolId: string, input?: unknown): Promise<Output>;
  /** Like `runTool`, but a pure tool's stored result is only loaded when the returned function is called. */
  refresh(toolId: string, input?: unknown): Promise<() => unknown>;
  /** Whether a tool's artifacts are missing, damaged or made from other inputs. */
  isStale(toolId: string, input?: unknown): Promise<boolean>;
  /** The same tools on another project, such as this one at an earlier commit. */
  forProject(project: Project): ToolContext;
}

export interface RunContext extends ToolContext {
  /** Writes one of the tool's artifacts in its envelope, and gives the data back. `inputs` replaces the fingerprint. */
  publish<Id extends string>(artifactId: Id, data: ArtifactData<Id>, inputs?: ArtifactInputs): ArtifactData<Id>;
}
