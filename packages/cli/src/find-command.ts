import { didYouMean, listed, SbtError, type Tool } from '@sbtools/sdk';

export const commandOf = (tool: Tool): string => tool.command ?? tool.id;

type Found = { tool: Tool; rest: string[] } | { group: readonly Tool[]; incomplete: SbtError };

/** The tool that the leading words name, or the group (`migrate`, or everything) that they stop short in. */
export function findCommand(tools: readonly Tool[], words: string[]): Found {
  for (const length of [2, 1]) {
    const name = words.slice(0, length).join(' ');
    const tool = tools.find((each) => commandOf(each) === name || each.aliases?.includes(name));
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
  const typed = group.length > 0 ? `${first} ${second}` : `${first}`;
  const commands = tools.map(commandOf);
  const suggestion = didYouMean(typed, commands) || didYouMean(`studio-${typed}`, commands);
  throw new SbtError('USAGE', `Unknown command "${typed}"`, { hint: `${suggestion}sbt --help lists the commands.` });
}
