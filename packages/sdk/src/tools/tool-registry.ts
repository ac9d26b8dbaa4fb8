import { artifactDefinition, isBuiltInArtifact, registerArtifact } from '../artifacts/registry.js';
import { SbtError } from '../errors.js';
import { didYouMean } from '../suggest.js';
import type { SbtPlugin } from './plugin.js';
import type { Tool } from './tool.js';

export interface ToolRegistry {
  plugins: readonly SbtPlugin[];
  tools: readonly Tool[];
  /** By id or alias. */
  get(toolId: string): Tool;
  pluginOf(tool: Tool): SbtPlugin;
  /** The first tool that declares the artifact. */
  producerOf(artifactId: string): Tool;
}

/** Gathers the plugins' tools, and refuses a plugin whose declarations do not hold together. */
export function createRegistry(plugins: readonly SbtPlugin[]): ToolRegistry {
  const owners = new Map<Tool, SbtPlugin>();
  const byName = new Map<string, Tool>();
  for (const plugin of plugins) {
    for (const definition of plugin.artifacts ?? []) {
      if (isBuiltInArtifact(definition.id))
        throw invalid(plugin, `redefines ${definition.id}`, 'Give it an id of its own.');
      registerArtifact(definition);
    }
    for (const tool of plugin.tools ?? []) {
      checkCapabilities(plugin, tool);
      for (const name of new Set([tool.id, tool.command ?? tool.id, ...(tool.aliases ?? [])])) {
        if (byName.has(name)) throw invalid(plugin, `adds "${name}", which is taken`, 'Rename the tool.');
        byName.set(name, tool);
      }
      owners.set(tool, plugin);
    }
  }
  checkProducers(plugins);

  const tools = [...owners.keys()];
  return {
    plugins,
    tools,
    get(toolId) {
      const tool = byName.get(toolId);
      if (tool) return tool;
      throw new SbtError('UNKNOWN_TOOL', `There is no tool named "${toolId}"`, {
        hint: `${didYouMean(toolId, [...byName.keys()])}sbt studio-catalog lists the tools.`,
      });
    },
    pluginOf: (tool) => owners.get(tool) ?? { name: 'unknown', version: '0.0.0' },
    producerOf(artifactId) {
      const tool = tools.find(({ produces }) => produces?.includes(artifactId));
      if (tool) return tool;
      throw new SbtError('NO_PRODUCER', `No tool produces ${artifactId}`, {
        hint: 'Add the plugin that does to config.',
      });
    },
  };
}

const invalid = (plugin: SbtPlugin, problem: string, hint: string): SbtError =>
  new SbtError('INVALID_PLUGIN', `The plugin ${plugin.name} ${problem}`, { hint });

function checkCapabilities(plugin: SbtPlugin, tool: Tool): void {
  const { produces = [], consumes = [] } = plugin.artifactCapabilities ?? {};
  for (const id of [...(tool.produces ?? []), ...(tool.updates ?? [])]) {
    if (!produces.includes(id)) {
      throw invalid(
        plugin,
        `writes ${id} in ${tool.id} without declaring it`,
        'Add it to artifactCapabilities.produces.',
      );
    }
    if (!artifactDefinition(id))
      throw invalid(plugin, `gives no schema for ${id}`, 'Add it to the plugin\'s "artifacts".');
  }
  for (const id of [...(tool.consumes ?? []), ...(tool.reads ?? [])]) {
    if (!consumes.includes(id) && !produces.includes(id)) {
      throw invalid(
        plugin,
        `reads ${id} in ${tool.id} without declaring it`,
        'Add it to artifactCapabilities.consumes.',
      );
    }
  }
  if (tool.pure && !tool.produces?.length) {
    throw invalid(plugin, `calls ${tool.id} pure, but it produces nothing`, 'Declare its artifact, or remove "pure".');
  }
}

function checkProducers(plugins: readonly SbtPlugin[]): void {
  const produced = plugins.flatMap((plugin) => plugin.artifactCapabilities?.produces ?? []);
  for (const plugin of plugins) {
    const missing = plugin.artifactCapabilities?.consumes?.find(
      (id) => !produced.includes(id) && !isBuiltInArtifact(id),
    );
    if (missing) {
      const hint = `${didYouMean(missing, produced)}Add the plugin that produces it to config.`;
      throw invalid(plugin, `consumes ${missing}, which no plugin produces`, hint);
    }
  }
}
