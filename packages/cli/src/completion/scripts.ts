import { shellQuote } from '@sbtools/sdk';
import type { Candidate, CompletionTree, Flag } from './tree.js';

// Each script finds the command among the words typed so far, then looks up what may follow it. None runs sbt, so
// completion is instant.

const quoted = (words: readonly string[], separator = ' '): string => words.map(shellQuote).join(separator);

const allFlags = ({ globalFlags, nodes }: CompletionTree): Flag[] => [
  ...globalFlags,
  ...nodes.flatMap(({ flags }) => flags),
];

const valueFlags = (flags: readonly Flag[]): string[] => [
  ...new Set(flags.filter(({ takesValue }) => takesValue).map(({ word }) => word)),
];

const commandPaths = ({ nodes }: CompletionTree): string[] => nodes.flatMap(({ paths }) => paths).filter(Boolean);

/** The part that bash and zsh share. It sets `cmd`, `offers`, `flags`, and `values` after a flag that takes one. */
function lookUp(tree: CompletionTree, entry: (candidate: Candidate) => string): string {
  const list = (candidates: readonly Candidate[]): string => quoted(candidates.map(entry));
  const commands = tree.nodes.map(
    ({ paths, words, flags }) => `    ${quoted(paths, '|')}) offers=(${list(words)}); flags=(${list(flags)});;`,
  );
  const choices = tree.nodes.flatMap(({ paths, flags }) =>
    flags
      .filter(({ values }) => values.length > 0)
      .map(({ word, values }) => {
        const patterns = paths.map((path) => `${path} ${word}`);
        return `    ${quoted(patterns, '|')}) values=(${quoted(values)});;`;
      }),
  );
  return `  local cmd='' word last='' wants_value=''
  local -a offers flags values
  for word in "\${typed[@]}"; do
    if [ -n "$wants_value" ]; then wants_value=''; continue; fi
    last=$word
    case $word in ${quoted(valueFlags(allFlags(tree)), '|')}) wants_value=1;; esac
    case "\${cmd:+$cmd }$word" in ${quoted(commandPaths(tree), '|')}) cmd="\${cmd:+$cmd }$word";; esac
  done
  case $cmd in
${commands.join('\n')}
  esac
  flags+=(${list(tree.globalFlags)})
  case "$cmd $last" in
${choices.join('\n')}
  esac`;
}

const bash = (tree: CompletionTree): string => `_sbt() {
  local current=\${COMP_WORDS[COMP_CWORD]}
  local -a typed=("\${COMP_WORDS[@]:1:COMP_CWORD-1}")
${lookUp(tree, ({ word }) => word)}
  if [ -n "$wants_value" ]; then offers=("\${values[@]}")
  elif [[ $current == -* ]]; then offers=("\${flags[@]}")
  fi
  COMPREPLY=()
  for word in "\${offers[@]}"; do [[ $word == "$current"* ]] && COMPREPLY+=("$word"); done
  return 0
}
complete -o default -F _sbt sbt
`;

const zsh = (tree: CompletionTree): string => `#compdef sbt
_sbt() {
  local -a typed=("\${(@)words[2,CURRENT-1]}")
${lookUp(tree, ({ word, description }) => [word.replaceAll(':', '\\:'), description].filter(Boolean).join(':'))}
  if [[ -n $wants_value ]]; then
    if (( $#values )); then compadd -a values; else _files; fi
  elif [[ $PREFIX == -* ]]; then _describe flag flags
  else _describe command offers || _files
  fi
}
if [[ $funcstack[1] == _sbt ]]; then _sbt "$@"; else compdef _sbt sbt; fi
`;

const fishQuote = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;

function fish(tree: CompletionTree): string {
  const flagArguments = ({ word, description, takesValue, values }: Flag): string => {
    const value = values.length > 0 ? ` -x -a ${fishQuote(values.join(' '))}` : ' -r -F';
    return `-l ${word.slice(2)}${takesValue ? value : ''} -d ${fishQuote(description)}`;
  };
  const lines = tree.nodes.flatMap(({ paths, words, flags }) => {
    const start = `complete -c sbt -n ${fishQuote(`__sbt_at ${paths.map(fishQuote).join(' ')}`)}`;
    return [
      ...words.map(({ word, description }) => `${start} -f -a ${fishQuote(word)} -d ${fishQuote(description)}`),
      ...flags.map((flag) => `${start} ${flagArguments(flag)}`),
    ];
  });
  return `function __sbt_at
  set -l cmd ''
  set -l last ''
  for word in (commandline -opc)[2..]
    set -l longer (string trim -- "$cmd $word")
    if not contains -- $last ${valueFlags(allFlags(tree)).join(' ')}; and contains -- $longer ${commandPaths(tree).map(fishQuote).join(' ')}
      set cmd $longer
    end
    set last $word
  end
  contains -- "$cmd" $argv
end
${[...tree.globalFlags.map((flag) => `complete -c sbt ${flagArguments(flag)}`), ...lines].join('\n')}
`;
}

export const SCRIPTS: Record<'bash' | 'zsh' | 'fish', (tree: CompletionTree) => string> = { bash, zsh, fish };
