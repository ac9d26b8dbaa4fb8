import {
  createContext,
  createRegistry,
  isFolder,
  markUnlogged,
  openProject,
  parseToolInput,
  type ReadLog,
  SBT_VERSION,
  SbtError,
  SEVERAL_HISTORIES,
  type Tool,
  type ToolContext,
  withReadLog,
} from '@sbtools/sdk';
import { type CommandLine, parseCommandLine } from './command-line.js';
import { findCommand } from './find-command.js';
import { loadPlugins } from './load-plugins.js';
import { logDerivedFiles } from './log-derived-files.js';
import { reportError } from './terminal/report-error.js';
import { createTerminal, type Terminal } from './terminal/terminal.js';
import { parseFlags } from './tool-flags.js';

export const hasParsedSql = async (): Promise<boolean> => (await import('@sbtools/sql/text')).isParserLoaded();

/** Runs one command line and gives its exit code. */
export async function main(argv: string[], onPrint?: (text: string) => void): Promise<number> {
  const json = argv.includes('--json');
  const terminal = createTerminal({ json, color: !argv.includes('--no-color'), onPrint });
  try {
    return await dispatch(parseCommandLine(argv), terminal);
  } catch (error) {
    markUnlogged();
    return reportError(error, terminal, { json, debug: argv.includes('--debug') });
  }
}

/** The same, with what it printed and, if that follows from them alone, all the reads that it made. */
export async function loggedMain(argv: string[]): Promise<{ exitCode: number; output: string; reads?: ReadLog }> {
  let output = '';
  const { result, reads } = await withReadLog(() =>
    main(argv, (text) => {
      output += text;
    }),
  );
  return { exitCode: result, output, reads };
}

async function dispatch(line: CommandLine, terminal: Terminal): Promise<number> {
  if (line.version) {
    terminal.print(`${SBT_VERSION}\n`);
    return 0;
  }
  if (line.help || (line.isBare && !isInProject(line))) {
    terminal.print(await (await import('./help-command.js')).helpFor(line));
    return 0;
  }
  const words = line.isBare ? ['status'] : line.words;
  try {
    return await runCommand({ ...line, words }, terminal);
  } catch (error) {
    if (!(error instanceof SbtError) || error.code !== SEVERAL_HISTORIES) throw error;
    const options = await (await import('./ask-for-history.js')).askWhichHistory(line.options, terminal);
    if (!options) throw error;
    return runCommand({ ...line, words, options }, terminal);
  }
}

function isInProject({ options }: CommandLine): boolean {
  const { migrationsDir, config, search } = openProject(options);
  return isFolder(migrationsDir) || config.migrations !== undefined || Boolean(search?.histories.length);
}

async function runCommand(line: CommandLine, terminal: Terminal): Promise<number> {
  const project = openProject(line.options);
  const registry = createRegistry(await loadPlugins(project, line.words));
  const found = findCommand(registry.tools, line.words);
  if (!('tool' in found)) throw found.incomplete;
  const ctx = createContext(project, registry, terminal.uiFor(project));
  if (found.tool.id !== 'studio-release-check') markUnlogged();
  const exitCode = await runTool(found.tool, parseFlags(found.tool, found.rest), ctx, terminal);
  if (found.tool.id === 'studio-release-check') logDerivedFiles(project);
  return exitCode;
}

async function runTool(tool: Tool, flags: unknown, ctx: ToolContext, terminal: Terminal): Promise<number> {
  const input = parseToolInput(tool, flags);
  const output = await ctx.runTool(tool.id, flags);
  if (terminal.json || !tool.present) terminal.printJson(output);
  else await terminal.printBlocks(await tool.present(output, input, ctx), ctx);
  return tool.failed?.(output, input, ctx) ? 1 : 0;
}
