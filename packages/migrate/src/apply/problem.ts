import { plural, SbtError } from '@sbtools/sdk';

/** A reason not to apply, and what resolves it. */
export interface Problem {
  code: string;
  message: string;
  hint: string;
  file?: string;
  line?: number;
}

/** Makes a command to suggest from the words after `sbt`. The CLI adds the flags that name its database. */
export type CommandWriter = (words: string) => string;

export const plainCommand: CommandWriter = (words) => `sbt ${words}`;

const SHOWN = 10;

export function describeProblem({ file, line, message }: Problem): string {
  return file === undefined ? message : `${file}${line === undefined ? '' : `:${line}`}: ${message}`;
}

/** Names every problem at once, so that they need not be met one run at a time. */
export function refuseIfAny(problems: readonly Problem[]): void {
  const [first] = problems;
  if (!first) return;
  const shown = problems.slice(0, SHOWN);
  const rest = problems.length > SHOWN ? [`… and ${plural(problems.length - SHOWN, 'more problem')}`] : [];
  throw new SbtError(first.code, [...shown.map(describeProblem), ...rest].join('\n'), {
    hint: [...new Set(shown.map(({ hint }) => hint))].join('\n'),
    refusal: true,
  });
}
