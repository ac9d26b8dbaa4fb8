// A row that its owner has published is not exposed. These tell such conditions from those that any row meets.

import type { World } from '../evaluate/world.js';
import { type Atom, FALSE, type Formula, substitute, TRUE } from '../logic/formula.js';
import { isLiteralKey, isNullKey, keyOf, type Variable } from '../logic/term.js';
import { defaultOf, withValue } from '../search/assumptions.js';

const PUBLIC_STATE = /^(public|published|shared|(un)?listed|live|everyone|visible|open|approved)$/i;

/** A test of a column of the victim's, other than of an id or of the bucket that a file is in. */
export const isAboutVictim = ({ variable }: Atom): boolean =>
  variable.provenance === 'victim' && variable.table !== undefined && variable.column !== 'bucket_id';

/** A secret that is set protects nothing by being set, so it does not count as a mark. */
export function startsEmpty({ table: id = '', column = '' }: Variable, world: World): boolean {
  const table = world.index.table(id);
  return !table || (defaultOf(table, column, world) === null && world.ownership.secrecyOf(table, column) !== 'secret');
}

/** For a row in which nothing is set: every flag is off, and every optional column is empty. */
export const whenBlank = (formula: Formula, world: World): Formula =>
  substitute(formula, (atom) => {
    if (!isAboutVictim(atom)) return undefined;
    const { variable, test } = atom;
    return test.kind === 'is' &&
      isNullKey(test.key) &&
      !variable.side &&
      !variable.isBoolean &&
      startsEmpty(variable, world)
      ? TRUE
      : FALSE;
  });

/** For a row that keeps its columns' defaults. */
export const whenDefault = (formula: Formula, world: World): Formula =>
  substitute(formula, (atom) => {
    const { variable, test } = atom;
    const fallback =
      isAboutVictim(atom) && !variable.parent && test.kind === 'is'
        ? defaultOf(world.index.table(variable.table ?? ''), variable.column, world)
        : undefined;
    return fallback === undefined || fallback === null ? undefined : withValue(atom, variable, keyOf(fallback));
  });

/** For a row that its owner has done nothing to publish. Other states, such as paid or pending, are left open. */
export const whenUnpublished = (formula: Formula, world: World): Formula =>
  substitute(formula, (atom) => {
    const { variable, test } = atom;
    if (!isAboutVictim(atom) || variable.parent || test.kind !== 'is' || !isLiteralKey(test.key)) return undefined;
    if (!variable.isBoolean) return PUBLIC_STATE.test(test.key) ? FALSE : undefined;
    const fallback = defaultOf(world.index.table(variable.table ?? ''), variable.column, world);
    return keyOf(fallback ?? false) === test.key ? TRUE : FALSE;
  });
