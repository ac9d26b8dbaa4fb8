import { inputFields, ruleCodes, type Tool } from '@sbtools/sdk';
import { GLOBAL_FLAGS } from '../command-line.js';
import { commandOf, shownName } from '../find-command.js';
import { usageOf } from '../tool-flags.js';

export interface Candidate {
  word: string;
  description: string;
}

export interface Flag extends Candidate {
  takesValue: boolean;
  /** Without any, the shell offers file names. */
  values: string[];
}

/** What may follow a command, or the first words of one. */
export interface CompletionNode {
  /** Each spelling of the words so far. The top level is the empty string. */
  paths: string[];
  words: Candidate[];
  flags: Flag[];
}

export interface CompletionTree {
  globalFlags: Flag[];
  nodes: CompletionNode[];
}

function flagOf(usage: string, description: string, values: string[] = []): Flag {
  return { word: /--[\w-]+/.exec(usage)?.[0] ?? usage, description, takesValue: usage.includes('<'), values };
}

function nodeOf(tool: Tool): CompletionNode {
  const fields = inputFields(tool).map((field) => ({
    ...field,
    choices: field.choices ?? (field.key === 'code' ? ruleCodes() : []),
  }));
  const isArgument = ({ key }: { key: string }): boolean => tool.positionals?.includes(key) === true;
  return {
    paths: [...new Set([shownName(tool), commandOf(tool), ...(tool.aliases ?? [])])],
    words: fields.filter(isArgument).flatMap(({ choices }) => choices.map((word) => ({ word, description: '' }))),
    flags: fields
      .filter((field) => !isArgument(field))
      .map((field) => flagOf(usageOf(tool, field), field.description, field.choices)),
  };
}

export function completionTree(tools: readonly Tool[]): CompletionTree {
  const groups = new Map<string, Candidate[]>([['', []]]);
  const offer = (path: string, word: string, description: string): void => {
    groups.set(path, [...(groups.get(path) ?? []), { word, description }]);
  };
  for (const tool of tools) {
    const [first = '', second] = shownName(tool).split(' ');
    if (second === undefined) offer('', first, tool.summary);
    else {
      if (!groups.has(first)) offer('', first, `The ${first} commands`);
      offer(first, second, tool.summary);
    }
  }
  return {
    globalFlags: GLOBAL_FLAGS.map(([usage, description]) => flagOf(usage, description)),
    nodes: [...[...groups].map(([path, words]) => ({ paths: [path], words, flags: [] })), ...tools.map(nodeOf)],
  };
}
