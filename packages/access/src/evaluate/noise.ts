import { type Atom, atomsOf, type Formula } from '../logic/formula.js';
import { isData, isLiteralKey, isNullKey } from '../logic/term.js';

function isNoisy({ variable, test }: Atom, areOwnRowsFree: boolean): boolean {
  if (test.kind === 'same') return isData(variable) && isData(test.other);
  if (isData(variable) && variable.provenance === 'own' && areOwnRowsFree) return true;
  if (isData(variable)) return variable.parent !== undefined || variable.table === undefined || test.kind === 'below';
  const isOfId = test.kind === 'is' && !isLiteralKey(test.key) && !isNullKey(test.key);
  return variable.provenance === 'input' && variable.isOpaque === true && !variable.isMetadata && !isOfId;
}

/** A test of dates, figures, lengths or search words. It can come out either way, and says nothing of whose a row is.
 * With `areOwnRowsFree`, neither does a test of what the caller's own rows hold. */
export const isNoise = (condition: Formula, areOwnRowsFree = false): boolean =>
  condition.atom !== undefined &&
  isNoisy(condition.atom, areOwnRowsFree) &&
  atomsOf(condition).every((atom) => isNoisy(atom, areOwnRowsFree));
