import { type ArtifactFile, type Signer, verifyChecksum } from '../artifacts/artifact-file.js';
import { type ArtifactInputs, envelopeSchema } from '../artifacts/envelope.js';
import { artifactPath, schemaRefOf } from '../artifacts/paths.js';
import { type ArtifactData, artifactDefinition, isBuiltInArtifact } from '../artifacts/registry.js';
import { readArtifactOrNull, writeArtifact, writeUnchecked } from '../artifacts/store.js';
import { SbtError } from '../errors.js';
import { readFileIfPresent } from '../files.js';
import { hashValue } from '../hash.js';
import { cacheOf, type Project } from '../project/project.js';
import { BUILD_ID, SBT_VERSION } from '../version.js';
import type { RunContext, Tool, ToolContext } from './tool.js';
import { parseToolInput } from './tool-input.js';
import type { ToolRegistry } from './tool-registry.js';
import { silentUi, type Ui } from './ui.js';

/** What this process wrote needs no signature. */
const madeHere = new WeakSet<ArtifactFile>();

const versionOf = (artifactId: string): string => artifactDefinition(artifactId)?.version ?? '1.0.0';

/** Runs tools on a project, keeping the artifacts that they exchange fresh. One context serves one command. */
export function createContext(project: Project, registry: ToolRegistry, ui: Ui = silentUi): ToolContext {
  // An artifact is read once, so that another process cannot swap it between the check and its use.
  const held = (): Map<string, ArtifactFile | undefined> => project.memo('artifacts', () => new Map());

  function open(artifactId: string): ArtifactFile | undefined {
    if (!held().has(artifactId)) {
      const bytes = readFileIfPresent(artifactPath(project, artifactId, versionOf(artifactId)));
      const artifact = bytes && verifyChecksum(bytes);
      // The checksum covers only the data.
      const isIntact =
        artifact?.header.id === artifactId &&
        envelopeSchema.safeParse({ ...artifact.header, data: {} }, { jitless: true }).success;
      held().set(artifactId, isIntact ? artifact : undefined);
    }
    return held().get(artifactId);
  }

  async function fresh(artifactId: string, waiting: readonly Tool[]): Promise<ArtifactFile> {
    const producer = registry.producerOf(artifactId);
    if (waiting.includes(producer)) {
      throw new SbtError('INVALID_PLUGIN', `${producer.id} depends on its own artifact ${artifactId}`, {
        hint: 'Move the artifact from "consumes" to "reads".',
      });
    }
    const input = parseToolInput(producer, {});
    const inputs = await inputsOf(producer, input, waiting);
    if (!isCurrent(producer, inputs)) await execute(producer, input, inputs);
    return published(producer, artifactId);
  }

  function published(producer: Tool, artifactId: string): ArtifactFile {
    const artifact = open(artifactId);
    if (artifact) return artifact;
    throw new SbtError('INVALID_PLUGIN', `${producer.id} did not publish ${artifactId}`, {
      hint: 'A tool must publish every artifact that it declares under "produces".',
    });
  }

  async function inputsOf(tool: Tool, input: unknown, waiting: readonly Tool[] = []): Promise<ArtifactInputs> {
    const inputs = baseInputs(tool, input);
    for (const id of tool.consumes ?? []) inputs[id] = (await fresh(id, [...waiting, tool])).dataHash;
    for (const id of tool.reads ?? []) inputs[id] = open(id)?.dataHash ?? 'absent';
    return { ...inputs, ...(await tool.fingerprint?.(input, context)) };
  }

  function baseInputs(tool: Tool, input: unknown): ArtifactInputs {
    if (!tool.produces?.length && !tool.updates?.length) return {};
    const { version, codeHash } = registry.pluginOf(tool);
    return {
      toolVersion: [version, BUILD_ID, codeHash].filter(Boolean).join('+'),
      configHash: project.memo('configHash', () => hashValue([project.config, project.settings()])),
      optionsHash: hashValue(input),
    };
  }

  function isCurrent(tool: Tool, inputs: ArtifactInputs): boolean {
    return (tool.produces ?? []).every((id) => {
      const artifact = open(id);
      if (!artifact || hashValue(artifact.header.inputs) !== hashValue(inputs)) return false;
      if (!tool.pure || madeHere.has(artifact)) return true;
      // Anyone can commit a file with the right hashes, so a result that can be made again must be this checkout's own.
      const signature = signerOf(id, inputs)(artifact.dataHash);
      return signature !== undefined && signature === artifact.header.meta?.signature;
    });
  }

  const signerOf =
    (artifactId: string, inputs: ArtifactInputs): Signer =>
    (dataHash) =>
      cacheOf(project).sign(`${artifactId} ${hashValue(inputs)} ${dataHash}`);

  async function execute(tool: Tool, input: unknown, inputs: ArtifactInputs): Promise<unknown> {
    const publish: RunContext['publish'] = (id, data, fingerprint) => {
      if (!tool.produces?.includes(id) && !tool.updates?.includes(id)) {
        throw new SbtError('INVALID_PLUGIN', `${tool.id} published ${id} without declaring it`, {
          hint: 'Add it to the tool\'s "produces".',
        });
      }
      // An update leaves the artifact as fresh or as stale as it was.
      const madeFrom = tool.produces?.includes(id) ? inputs : (open(id)?.header.inputs ?? inputs);
      const recorded = fingerprint ? { ...baseInputs(tool, input), ...fingerprint } : madeFrom;
      const isOwn =
        isBuiltInArtifact(id) && tool.produces?.includes(id) && registry.pluginOf(tool).name.startsWith('@sbtools/');
      const write = isOwn ? writeUnchecked : writeArtifact;
      const artifact = write(
        project,
        {
          id,
          version: versionOf(id),
          producer: registry.pluginOf(tool).name,
          generatedAt: new Date().toISOString(),
          schemaRef: isBuiltInArtifact(id) ? schemaRefOf(id) : undefined,
          inputs: recorded,
          meta: { toolVersion: SBT_VERSION, buildId: BUILD_ID },
          data,
        },
        { sign: tool.pure ? signerOf(id, recorded) : undefined },
      );
      madeHere.add(artifact);
      held().set(id, artifact);
      return data;
    };
    return tool.run(input, { ...context, publish });
  }

  async function refresh(toolId: string, rawInput?: unknown): Promise<() => unknown> {
    const tool = registry.get(toolId);
    const input = parseToolInput(tool, rawInput);
    const inputs = await inputsOf(tool, input);
    const [result] = tool.produces ?? [];
    if (tool.pure && result && isCurrent(tool, inputs)) return published(tool, result).data;
    const output = await execute(tool, input, inputs);
    return () => output;
  }

  const context: ToolContext = {
    ...project,
    ui,
    registry,
    refresh,
    need: async <Id extends string>(id: Id) => (await fresh(id, [])).data() as ArtifactData<Id>,
    hashOf: async (id) => (await fresh(id, [])).dataHash,
    stored: <Id extends string>(id: Id) =>
      (open(id)?.data() ?? readArtifactOrNull(project, id, versionOf(id))?.data) as ArtifactData<Id> | undefined,
    runTool: async <Output>(toolId: string, input?: unknown) => (await refresh(toolId, input))() as Output,
    async isStale(toolId, input) {
      const tool = registry.get(toolId);
      return !isCurrent(tool, await inputsOf(tool, parseToolInput(tool, input)));
    },
    forProject: (other) => createContext(other, registry, ui),
  };
  return context;
}
