import {
  createContext,
  createRegistry,
  openProject,
  parseToolInput,
  SBT_VERSION,
  type Tool,
  type ToolContext,
} from '@sbtools/sdk';
import { type CommandLine, parseCommandLine } from './command-line.js';
import { findCommand } from './find-command.js';
import { commandHelp, overview } from './help.js';
import { builtInPlugins, loadPlugins } from './load-plugins.js';
import { reportError } from './terminal/report-error.js';
import { createTerminal, type Terminal } from './terminal/terminal.js';
import { parseFlags } from './tool-flags.js';

/** Runs one command line and gives its exit code. */
export async function main(argv: string[]): Promise<number> {
  const json = argv.includes('--json');
  const terminal = createTerminal({ json, color: !argv.includes('--no-color') });
  try {
    return await dispatch(parseCommandLine(argv), terminal);
  } catch (error) {
    return reportError(error, terminal, { json, debug: argv.includes('--debug') });
  }
}

async function dispatch(line: CommandLine, terminal: Terminal): Promise<number> {
  if (line.version) {
    terminal.print(`${SBT_VERSION}\n`);
    return 0;
  }
  if (line.help) {
    // Help must work where the project does not open, though then it cannot list the project's plugins.
    const plugins = await Promise.resolve(line.options)
      .then((options) => loadPlugins(openProject(options)))
      .catch(builtInPlugins);
    const found = findCommand(createRegistry(plugins).tools, line.words);
    terminal.print('tool' in found ? commandHelp(found.tool) : overview(found.group));
    return 0;
  }

  const project = openProject(line.options);
  const registry = createRegistry(await loadPlugins(project, line.words));
  const found = findCommand(registry.tools, line.words);
  if (!('tool' in found)) throw found.incomplete;
  const ctx = createContext(project, registry, terminal.uiFor(project));
  return runTool(found.tool, parseFlags(found.tool, found.rest), ctx, terminal);
}

async function runTool(tool: Tool, flags: unknown, ctx: ToolContext, terminal: Terminal): Promise<number> {
  const input = parseToolInput(tool, flags);
  const output = await ctx.runTool(tool.id, flags);
  if (terminal.json || !tool.present) terminal.printJson(output);
  else await terminal.printBlocks(await tool.present(output, input, ctx), ctx);
  return tool.failed?.(output, input, ctx) ? 1 : 0;
}
