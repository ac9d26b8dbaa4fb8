import { markUnlogged, type Project, type SbtPlugin } from '@sbtools/sdk';

export const builtInPlugins = async (): Promise<readonly SbtPlugin[]> =>
  (await import('./plugins.js')).BUILT_IN_PLUGINS;

/** sbt's own plugins, then those that the project's config names. For the gate's `words`, only those that it needs. */
export async function loadPlugins(
  { projectRoot, config }: Project,
  [first, second]: readonly string[] = [],
): Promise<readonly SbtPlugin[]> {
  if (config.plugins?.length) {
    // A plugin can read anything.
    markUnlogged();
    const { importPlugin } = await import('./import-plugin.js');
    const named = await Promise.all(config.plugins.map((name) => importPlugin(projectRoot, name)));
    return [...(await builtInPlugins()), ...named];
  }
  const isGate = first === 'check' || first === 'studio-release-check' || (first === 'hook' && second === 'run');
  return isGate ? (await import('./gate-plugins.js')).GATE_PLUGINS : builtInPlugins();
}
