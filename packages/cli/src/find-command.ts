import { didYouMean, listed, SbtError, type Tool } from '@sbtools/sdk';
import { shortNameOf } from './short-names.js';
import { adviceForCommand } from './suggestions.js';

/** The command as it is declared. */
export const commandOf = (tool: Tool): string => tool.command ?? tool.id;

/** The command as help and messages give it. */
export const shownName = (tool: Tool): string => shortNameOf(commandOf(tool));

type Found = { tool: Tool; rest: string[] } | { group: readonly Tool[]; incomplete: SbtError };

/** The tool that the leading words name, or the group (`migrate`, or everything) that they stop short in. */
export function findCommand(tools: readonly Tool[], words: string[]): Found {
  for (const length of [2, 1]) {
    const name = words.slice(0, length).join(' ');
    // A plugin that declares a short name as its own keeps it.
    const tool =
      tools.find((each) => commandOf(each) === name || each.aliases?.includes(name)) ??
      tools.find((each) => shownName(each) === name);
    if (tool) return { tool, rest: words.slice(length) };
  }
  const [first, second] = words;
  const group = first === undefined ? tools : tools.filter((tool) => commandOf(tool).startsWith(`${first} `));
  if (group.length > 0 && (second === undefined || second.startsWith('-'))) {
    const choices = listed(
      group.map((tool) => commandOf(tool).replace(`${first} `, '')),
      'or',
    );
    return { group, incomplete: new SbtError('USAGE', `sbt ${first} needs a command`, { hint: `Add ${choices}.` }) };
  }
  throw unknownCommand(tools, words, group.length > 0 ? `${first} ${second}` : `${first}`);
}

function unknownCommand(tools: readonly Tool[], words: string[], typed: string): SbtError {
  const known = adviceForCommand(words);
  if (known) return new SbtError('USAGE', `Unknown command "${known.typed}"`, { hint: known.advice });
  const names = [...new Set([...tools.map(shownName), ...tools.map(commandOf)])];
  const inGroups = names.filter((name) => name.endsWith(` ${typed}`));
  const suggestion =
    inGroups.length > 0
      ? `Did you mean ${listed(inGroups, 'or')}? `
      : didYouMean(typed, names) ||
        didYouMean(words.slice(0, 2).join(' '), names) ||
        didYouMean(`studio-${typed}`, names);
  return new SbtError('USAGE', `Unknown command "${typed}"`, { hint: `${suggestion}sbt --help lists the commands.` });
}
