import type { Project, SbtPlugin } from '@sbtools/sdk';
import { BUILT_IN_PLUGINS } from './plugins.js';

/** sbt's own plugins, then those that the project's config names. */
export async function loadPlugins({ projectRoot, config }: Project): Promise<readonly SbtPlugin[]> {
  if (!config.plugins?.length) return BUILT_IN_PLUGINS;
  const { importPlugin } = await import('./import-plugin.js');
  return [...BUILT_IN_PLUGINS, ...(await Promise.all(config.plugins.map((name) => importPlugin(projectRoot, name))))];
}
