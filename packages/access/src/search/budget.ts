/** The steps that one question may take. One that needs more is reported as undecided. */
export const BUDGET = 15_000;

export const TOO_COMPLEX = 'more branches than sbt follows';
