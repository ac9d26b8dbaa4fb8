import { type GlobalOptions, SbtError } from '@sbtools/sdk';
import { Command } from 'commander';

export const GLOBAL_FLAGS: ReadonlyArray<[flags: string, description: string]> = [
  ['--cwd <dir>', 'Run as if started in this folder'],
  ['--migrations <dir>', 'The migrations folder'],
  ['--db-url <url>', 'The database'],
  ['--env <name>', 'An environment from .sbt/config.json'],
  ['--json', 'Print one JSON document and nothing else'],
  ['-y, --yes', 'Pass checkpoints and confirmations'],
  ['--no-cache', 'Read and write no cache'],
  ['--no-color', 'Print no colours'],
  ['--debug', 'Show the stack trace of an error'],
  ['-h, --help', 'Show help for a command'],
];

export interface CommandLine {
  options: GlobalOptions;
  /** The command's words and its own flags. */
  words: string[];
  help: boolean;
  /** No command was given, and help was not asked for. */
  isBare: boolean;
  version: boolean;
}

/** A commander parser whose complaints become usage errors instead of output and an exit. */
export function strictParser(helpCommand: string): Command {
  return new Command()
    .helpOption(false)
    .configureOutput({ writeErr: () => {} })
    .exitOverride(({ message }) => {
      const [problem = '', suggestion] = message.replace(/^error: /, '').split('\n');
      const hint = `${suggestion ? `${suggestion.slice(1, -1)} ` : ''}See ${helpCommand}.`;
      throw new SbtError('USAGE', problem.charAt(0).toUpperCase() + problem.slice(1), { hint });
    });
}

/** Takes the global flags out, wherever they stand. */
export function parseCommandLine(argv: string[]): CommandLine {
  const parser = strictParser('sbt --help');
  for (const [flags, description] of GLOBAL_FLAGS) parser.option(flags, description);
  const { operands, unknown } = parser.parseOptions(argv);
  const { cwd, migrations, dbUrl, env, yes, cache, help } = parser.opts<GlobalOptions & { help?: boolean }>();
  for (const [flag, value] of Object.entries({ migrations, 'db-url': dbUrl, env })) {
    // An unset shell variable must not send the command to a default folder or database.
    if (value === '') throw new SbtError('USAGE', `--${flag} is empty`, { hint: 'Check the variable that fills it.' });
  }
  const words = [...operands, ...unknown];
  const isHelpCommand = words[0] === 'help';
  return {
    options: { cwd, migrations, dbUrl, env, yes, cache },
    words: isHelpCommand ? words.slice(1) : words,
    help: help === true || isHelpCommand,
    isBare: help !== true && words.length === 0,
    version: ['--version', '-V', '-v', 'version'].includes(words[0] ?? ''),
  };
}
