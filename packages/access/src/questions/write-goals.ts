// Which of the writes that a function or a trigger makes with its owner's rights do harm.

import type { Routine } from '@sbtools/schema';
import { isLess, isNull, isSide } from '../evaluate/compare.js';
import type { Write } from '../evaluate/frame.js';
import { constant, readsIn } from '../evaluate/value.js';
import { all, and, any, atomsOf, FALSE, type Formula, not, or, substitute, TRUE, unless } from '../logic/formula.js';
import { keyOfSide } from '../logic/term.js';
import { assuming, withoutSteps } from '../search/assumptions.js';
import { isChosen, namesSide } from '../search/novelty.js';
import type { Stranger } from '../stranger.js';
import { type Goal, readGoals } from './goals.js';
import { placementsOf } from './placement.js';

/** `writes` are all that one request commits. */
export function writeGoals(writes: readonly Write[], routine: Routine | undefined, stranger: Stranger): Goal[] {
  return writes.flatMap((write): Goal[] => {
    const { table, command, before, bypassesPolicies, trigger } = write;
    const through = routine ?? trigger;
    if (!bypassesPolicies || !through) return [];
    const others = writes.filter((each) => each !== write);
    if (before?.party !== 'victim' && before?.party !== 'shared')
      return trigger ? [] : [...placements(write, others, through, stranger), ...copies(write, through, stranger)];
    const direct = withoutSteps(stranger.evaluator.reaches(table, command));
    const when = unless(unless(write.when, direct), isSideEffect(write, others, stranger));
    return [{ table, command, through, when, isMinor: isCounter(write) || isHousekeeping(when) }];
  });
}

/** When the request also writes a row of the caller's. With `about`, one that refers to that table's row of the victim's. */
function writesOwnRow(writes: readonly Write[], { evaluator, world }: Stranger, about?: Write['table']): Formula {
  return any(
    writes.map(({ table, after, before, when }) => {
      const row = after ?? before?.row;
      const links = [...world.ownership.shapeOf(table).links.values()];
      if (!row) return FALSE;
      const refers = about
        ? namesSide(
            row,
            links.filter(
              ({ target, kind }) =>
                target?.table === about || (kind === 'user' && world.ownership.shapeOf(about).describesCaller),
            ),
            'victim',
            evaluator,
          )
        : TRUE;
      return all([when, namesSide(row, links, 'caller', evaluator), refers]);
    }),
  );
}

const isComputed = ({ after }: Write, column: string): boolean =>
  after
    ?.get(column)
    .cases.every(({ term }) => term.kind === 'variable' && term.provenance !== 'input' && !term.side) === true;

/** The caller picks nothing, and only rows past some date or limit are touched. */
const isHousekeeping = (when: Formula): boolean =>
  !atomsOf(when).some(
    ({ variable, test }) => variable.provenance === 'input' && test.kind === 'is' && test.key === keyOfSide('victim'),
  ) &&
  when !== FALSE &&
  substitute(when, ({ variable }) => (variable.isOpaque && variable.provenance === 'victim' ? 'always' : undefined)) ===
    FALSE;

const isCounter = (write: Write): boolean =>
  [...write.columns].some(([, sign]) => sign === '+') &&
  [...write.columns].every(([column, sign]) => sign === '+' || (sign === '=' && isComputed(write, column))) &&
  (write.amounts ?? []).every((amount) => isChosen(amount) === FALSE);

/** When a change to someone else's row only follows from what the caller does with their own: a payment, a like, a booking. */
function isSideEffect(write: Write, others: readonly Write[], stranger: Stranger): Formula {
  const { table, before, after, columns, amounts = [], trigger } = write;
  const { evaluator, world } = stranger;
  if (!before) return FALSE;
  if (!after) return before.party === 'shared' ? or(trigger ? TRUE : FALSE, writesOwnRow(others, stranger)) : FALSE;
  const { links } = world.ownership.shapeOf(table);
  const assigned = [...columns].filter(([, sign]) => sign === '=').map(([column]) => column);
  const isDictated = any(assigned.map((column) => isChosen(after.get(column))));
  if (before.party === 'shared') return trigger ? TRUE : unless(writesOwnRow(others, stranger), isDictated);
  const isSeen = withoutSteps(evaluator.reaches(table, 'select'));
  const isTaken = any(
    assigned
      .filter((column) => links.has(column))
      .map((column) => unless(isSide(after.get(column), 'caller', evaluator), isNull(before.row.get(column)))),
  );
  const isClaimed = any(assigned.filter((column) => links.has(column)).map((column) => isNull(before.row.get(column))));
  const isComputedOnly = assigned.every((column) => isComputed(write, column));
  const signs = new Set(columns.values());
  const isCredit =
    isComputedOnly && !signs.has('-')
      ? not(any(amounts.map((amount) => and(isChosen(amount), isLess(amount, constant(0), false, evaluator).yes))))
      : FALSE;
  const related = trigger ? TRUE : writesOwnRow(others, stranger, table);
  const isExchange = any([
    and(isSeen, or(isClaimed, unless(related, isDictated))),
    and(
      isCredit,
      signs.has('+')
        ? assuming(or(related, writesOwnRow(others, stranger)), { presence: TRUE, privilege: TRUE })
        : related,
    ),
    trigger && amounts.length > 0 ? not(isDictated) : FALSE,
  ]);
  return unless(isExchange, isTaken);
}

/** With nothing in it that the caller chose, or beside a row of their own, a row for someone else is a notification. */
function placements(write: Write, others: readonly Write[], through: Routine, stranger: Stranger): Goal[] {
  const { table, command, after, columns } = write;
  const isDictated = any([...columns.keys()].map((column) => (after ? isChosen(after.get(column)) : FALSE)));
  if (isDictated === FALSE) return [];
  const isAside = writesOwnRow(others, stranger);
  return placementsOf(write, stranger).map((placement) => {
    const when = unless(and(placement.when, isDictated), placement.kind === 'forged' ? isAside : FALSE);
    return { table, command, through, placement, when, isMinor: placement.isDoubtful };
  });
}

/** Someone else's data that is copied into a row of the caller's. */
function copies({ table, after, columns, when }: Write, through: Routine, { evaluator, world }: Stranger): Goal[] {
  const { links } = world.ownership.shapeOf(table);
  if (!after) return [];
  const reads = [...columns.keys()].flatMap((column) => (links.has(column) ? [] : readsIn(after.get(column))));
  const copied = reads.filter(
    (read) =>
      read.column !== '' && world.isOwned(read.table) && !world.ownership.shapeOf(read.table).links.has(read.column),
  );
  if (copied.length === 0) return [];
  const isTheirs = unless(
    and(when, evaluator.reaches(table, 'select', after)),
    namesSide(after, links.values(), 'victim', evaluator),
  );
  return readGoals(
    copied.map((read) => ({ ...read, when: and(read.when, isTheirs) })),
    through,
    evaluator,
  );
}
