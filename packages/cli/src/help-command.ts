import { createRegistry, openProject } from '@sbtools/sdk';
import type { CommandLine } from './command-line.js';
import { findCommand } from './find-command.js';
import { commandHelp, fullHelp, shortHelp } from './help.js';
import { builtInPlugins, loadPlugins } from './load-plugins.js';

export async function helpFor({ options, words }: CommandLine): Promise<string> {
  const builtIn = await builtInPlugins();
  // Help must work where the project does not open, though then it cannot list the project's plugins.
  const plugins = await Promise.resolve(options)
    .then((given) => loadPlugins(openProject(given)))
    .catch(() => builtIn);
  const { tools, pluginOf } = createRegistry(plugins);
  if (words[0] === '--all') return fullHelp(tools);
  if (words.length === 0) {
    const added = tools.filter((tool) => !builtIn.includes(pluginOf(tool)));
    return shortHelp(tools, added);
  }
  const found = findCommand(tools, words);
  return 'tool' in found ? commandHelp(found.tool) : fullHelp(found.group);
}
