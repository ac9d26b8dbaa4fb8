import { shellQuote } from '@sbtools/sdk';

/** Git config remembers the sbt that installed the hook, so that a hook which gets committed names no local path. */
export const INSTALLER_KEY = 'sbt.script';

export interface HookTarget {
  /** The project's folder, from the top of the repository. */
  project: string;
  migrations?: string;
}

/** One repository can hold several projects, each with a block of its own. */
const markers = (project: string): [begin: string, end: string] => {
  const name = JSON.stringify(project);
  return [`# >>> sbt ${name} >>>\n`, `# <<< sbt ${name} <<<\n`];
};

/** Shell that runs the check, then gives git's list of refs back to whatever follows in the hook. */
export function hookBlock({ project, migrations }: HookTarget): string {
  const [begin, end] = markers(project);
  const localBins = [...new Set([`${project}/node_modules/.bin/sbt`, './node_modules/.bin/sbt'])].map(shellQuote);
  // On many machines the `sbt` on the PATH is Scala's build tool, so that comes last and must be a Node script.
  const runners = [
    ...localBins.map((bin) => [`[ -x ${bin} ]`, bin]),
    [`[ -f "$(git config ${INSTALLER_KEY})" ]`, `node "$(git config ${INSTALLER_KEY})"`],
    [`grep -qs -e sbtools -e '^#!.*node' "$(command -v sbt)"`, 'command sbt'],
  ];
  const flags = ['--cwd', project, ...(migrations === undefined ? [] : ['--migrations', migrations])].map(shellQuote);
  return `${begin}sbt_run() {
  ${runners.map(([test, command]) => `if ${test}; then ${command} "$@"`).join('\n  el')}
  else echo 'sbt is not installed. Install it, or skip this check with git push --no-verify.' >&2; return 1
  fi
}
sbt_refs=$(cat)
if [ -d ${shellQuote(project)} ]; then
  printf '%s\\n' "$sbt_refs" | sbt_run hook run ${flags.join(' ')} "$1" || exit 1
fi
if [ -n "$sbt_refs" ]; then exec <<SBT_REFS
$sbt_refs
SBT_REFS
fi
${end}`;
}

export function withoutBlock(script: string, project: string): string {
  const [begin, end] = markers(project);
  const start = script.indexOf(begin);
  const stop = script.indexOf(end, start);
  return start < 0 || stop < 0 ? script : script.slice(0, start) + script.slice(stop + end.length);
}

/** First after the interpreter line, since the rest may end in `exec` or `exit`. */
export function withBlock(script: string, target: HookTarget): string {
  const rest = withoutBlock(script, target.project);
  const [header = ''] = /^#![^\n]*\n(?:\. [^\n]*husky\.sh"?\n)?/.exec(rest) ?? [];
  return header + hookBlock(target) + rest.slice(header.length);
}

export const isShellScript = (script: string): boolean =>
  !script.includes('\0') && (!script.startsWith('#!') || /^#![^\n]*\b(ba|da|z|k)?sh\b[^\n]*\n/.test(script));
