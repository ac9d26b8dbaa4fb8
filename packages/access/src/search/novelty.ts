// Which of a stranger's writes leave a row that the world does not have already.

import { APP_METADATA } from '../evaluate/claims.js';
import { equals, isSame, isSide } from '../evaluate/compare.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Write } from '../evaluate/frame.js';
import { constant, type Row, type Value } from '../evaluate/value.js';
import {
  type Atom,
  and,
  any,
  atomsOf,
  FALSE,
  type Formula,
  not,
  or,
  substitute,
  TRUE,
  unless,
} from '../logic/formula.js';
import { isPossible } from '../logic/solve.js';
import { isLiteralKey } from '../logic/term.js';
import type { Link } from '../ownership/ownership.js';
import type { Action } from './actions.js';
import { defaultOf } from './assumptions.js';

export const namesSide = (row: Row, links: Iterable<Link>, side: 'caller' | 'victim', evaluator: Evaluator): Formula =>
  any([...links].map(({ column }) => isSide(row.get(column), side, evaluator)));

export const isChosen = ({ cases }: Value): Formula =>
  any(cases.map(({ when, term }) => (term.kind === 'variable' && term.provenance === 'input' ? when : FALSE)));

/** When an update gives one of these columns another value. */
export const changesAny = ({ before, after }: Write, columns: readonly string[], evaluator: Evaluator): Formula =>
  before && after
    ? any(columns.map((column) => not(isSame(before.row.get(column), after.get(column), evaluator))))
    : TRUE;

/** Whether the condition leaves a value just one constant that it can be. */
export function isPinned(value: Value, when: Formula, evaluator: Evaluator): boolean {
  const keys = atomsOf(when).flatMap(({ variable, test }) =>
    test.kind === 'is' && isLiteralKey(test.key) && value.cases.some(({ term }) => term === variable) ? test.key : [],
  );
  return [...keys, ...(keys.includes('true') ? ['false'] : [])].some((key) => {
    const matches =
      key === 'false' ? not(equals(value, constant(true), evaluator).yes) : equals(value, constant(key), evaluator).yes;
    return !isPossible(unless(when, matches));
  });
}

const setsClaims = (account: Row): boolean =>
  account
    .get(APP_METADATA)
    .cases.some(({ term }) => term.kind === 'record' || (term.kind === 'variable' && term.provenance === 'input'));

export function strangerNovelty(write: Write, when: Formula, action: Action, evaluator: Evaluator): Formula {
  const { table, before, after } = write;
  const { ownership } = evaluator.world;
  const { links, users, describesCaller } = ownership.shapeOf(table);
  // Changing the victim's own row is harm enough, and is reported as that.
  if (!after || when === FALSE || before?.party === 'victim' || before?.party === 'shared') return FALSE;
  if (table.id === 'auth.users') return write.columns.has(APP_METADATA) && setsClaims(after) ? when : FALSE;
  const attributes = ownership.queriedAttributesOf(table);
  const isChosenSomewhere = any(attributes.map((column) => isChosen(after.get(column))));
  if (links.size === 0) return and(when, isChosenSomewhere);
  const compared = [...links.values()].filter(({ isCompared }) => isCompared);
  const isChanged = changesAny(write, [...attributes, ...compared.map(({ column }) => column)], evaluator);
  // A row that is wholly the victim's is new only if it holds a token or the like that the caller chose.
  const hasToken = any(
    attributes.map((column) =>
      ownership.usage.column(table, column).meetsInput
        ? or(isChosen(after.get(column)), equals(after.get(column), evaluator.world.freshId, evaluator).yes)
        : FALSE,
    ),
  );
  const isMixed = and(
    namesSide(after, compared, 'victim', evaluator),
    or(
      hasToken,
      namesSide(
        after,
        compared.filter(({ kind }) => kind !== 'key'),
        'caller',
        evaluator,
      ),
    ),
  );
  const isMoved = before ? namesSide(after, compared, 'victim', evaluator) : FALSE;
  const crosses = withoutConsent(write, and(when, and(isChanged, or(isMixed, isMoved))), evaluator);
  if (!describesCaller || !ownership.isBelievedAlone(table)) return crosses;
  const describes = before
    ? changesAny(
        write,
        attributes.filter((column) =>
          after
            .get(column)
            .cases.some(
              ({ term }) => term.kind === 'constant' || (term.kind === 'variable' && term.provenance === 'input'),
            ),
        ),
        evaluator,
      )
    : action.kind === 'sign-up'
      ? isChosenSomewhere
      : TRUE;
  const isTheirs =
    users.length > 0 ? namesSide(after, users, 'caller', evaluator) : before?.party === 'caller' ? TRUE : FALSE;
  return or(crosses, and(when, and(describes, isTheirs)));
}

const LIFECYCLE = /active|enabled|deleted|archived/;

/**
 * Joining a group that its owner has marked as open is no way in. What is left of such a write is the part in which
 * the caller also picks a value that they were meant to leave at its default.
 */
function withoutConsent({ table, after }: Write, when: Formula, evaluator: Evaluator): Formula {
  const { world } = evaluator;
  const { links, users } = world.ownership.shapeOf(table);
  const isConsent = ({ variable: { provenance, parent, table: id = '', column }, test }: Atom): boolean => {
    if (provenance !== 'victim' || parent || test.kind !== 'is' || !isLiteralKey(test.key)) return false;
    const subject = world.index.table(id);
    const isNamed = [...links.values()].some(({ target }) => target?.table === subject);
    const isProfile = users.length > 1 && subject !== undefined && world.ownership.shapeOf(subject).describesCaller;
    return (isNamed || isProfile) && !LIFECYCLE.test(`${column} ${test.key}`);
  };
  const regardless = substitute(when, (atom) => (isConsent(atom) ? 'always' : undefined));
  if (regardless === when || !after || isPossible(regardless)) return regardless;
  const picks = world.ownership.queriedAttributesOf(table).map((column) => {
    const [value, fallback] = [after.get(column), defaultOf(table, column, world)];
    if (isPinned(value, when, evaluator)) return FALSE;
    const isDefault =
      fallback === undefined
        ? TRUE
        : fallback === false
          ? not(equals(value, constant(true), evaluator).yes)
          : isSame(value, constant(fallback), evaluator);
    return unless(isChosen(value), isDefault);
  });
  return and(when, any(picks));
}
