import { type Atom, and, atomsOf, FALSE, type Formula, substitute, TRUE, unless } from '../logic/formula.js';
import { isPossible, type Model, solve } from '../logic/solve.js';
import { isNullKey } from '../logic/term.js';
import { certainly, variablesOf, withoutSteps } from '../search/assumptions.js';
import type { Stranger } from '../stranger.js';

/** What a caller needs in order to get through, if anything. */
export type Cause =
  | 'anyone'
  /** They write a value into their own `user_metadata`. */
  | 'metadata'
  /** They belong to some tenant of their own, or have some row of their own. */
  | 'membership'
  /** They have just signed up, so that a check has nothing to compare and comes out NULL. */
  | 'new-user'
  /** A setting that the application should make is missing. */
  | 'unset';

export interface Opening {
  cause: Cause;
  when: Formula;
  model: Model;
  /** For `unset`: the setting's name. */
  setting?: string;
}

/** A guard is closed, open, or undecided: nothing that cannot be read counts as closed. */
export interface Verdict {
  openings: Opening[];
  /** What would have to be known to tell whether there is more. */
  undecided: string[];
}

export const CLOSED: Verdict = { openings: [], undecided: [] };

export const unknownsIn = (formula: Formula): string[] => [
  ...new Set(
    atomsOf(formula).flatMap(({ variable }) => (variable.provenance === 'unknown' ? (variable.label ?? []) : [])),
  ),
];

const isMetadata = (atom: Atom): boolean => variablesOf(atom).some((each) => each.isMetadata);

/** Whether the stranger does the harm in one step, and what they need for it. */
export function verdictOn(harm: Formula, { user }: Stranger): Verdict {
  const possible = harm === FALSE ? FALSE : withoutSteps(user.assume(harm));
  if (possible === FALSE) return CLOSED;
  const certain = certainly(possible);
  const honest = substitute(certain, (atom) => {
    if (!isMetadata(atom)) return undefined;
    return atom.test.kind === 'is' && isNullKey(atom.test.key) && atom.variable.parent ? TRUE : FALSE;
  });
  const having = (rows: Formula, unset: Formula): Formula =>
    substitute(honest, (atom) => {
      const { provenance } = atom.variable;
      if (user.isTenantRole(atom)) return rows === FALSE ? FALSE : undefined;
      return provenance === 'presence' ? rows : provenance === 'unset' ? unset : undefined;
    });
  const [settled, fresh] = [having(TRUE, FALSE), having(FALSE, TRUE)];
  const anyone = and(settled, fresh);
  const setting = atomsOf(honest).find(({ variable }) => variable.provenance === 'unset' && variable.label)?.variable
    .label;
  const isUnset = setting !== undefined && !isPossible(unless(having(FALSE, FALSE), settled));
  const candidates: [Cause, Formula][] = [
    ['anyone', anyone],
    ['metadata', unless(certain, honest)],
    [isUnset ? 'unset' : 'new-user', unless(fresh, settled)],
    ['membership', unless(honest, fresh)],
  ];
  const openings = candidates.flatMap(([cause, when]) => {
    const model = solve(when);
    return model ? { cause, when, model, setting } : [];
  });
  return { openings, undecided: isPossible(unless(possible, certain)) ? unknownsIn(possible) : [] };
}
