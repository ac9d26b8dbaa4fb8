import { closest, distance } from 'fastest-levenshtein';

/** `Did you mean orders? `, ready to lead a hint, or nothing when no candidate is close. */
export function didYouMean(name: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return '';
  const lowered = candidates.map((candidate) => candidate.toLowerCase());
  const best = closest(name.toLowerCase(), lowered);
  const isClose = distance(name.toLowerCase(), best) <= Math.max(2, Math.floor(name.length / 4));
  return isClose ? `Did you mean ${candidates[lowered.indexOf(best)]}? ` : '';
}
