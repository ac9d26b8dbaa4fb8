// What the least of a tenant's members can make of themselves.

import type { Table } from '@sbtools/schema';
import { isSide } from '../evaluate/compare.js';
import { Evaluator } from '../evaluate/evaluator.js';
import type { Write } from '../evaluate/frame.js';
import { and, any, atomsOf, FALSE, type Formula, or, substitute, unless } from '../logic/formula.js';
import { isPossible, solve } from '../logic/solve.js';
import { isLiteralKey, keyOf, keyOfSide, type Variable } from '../logic/term.js';
import type { Link } from '../ownership/ownership.js';
import { keysOf } from '../schema-index.js';
import { callDirectly, deleteDirectly } from '../search/actions.js';
import {
  assuming,
  certainly,
  defaultOf,
  literalsIn,
  OTHER,
  variablesOf,
  withoutSteps,
  withValue,
} from '../search/assumptions.js';
import { tablesWrittenBy } from '../search/entry-points.js';
import { findSteps } from '../search/facts.js';
import { changesAny, isChosen, isPinned, namesSide } from '../search/novelty.js';
import type { Stranger } from '../stranger.js';
import { type Way, waysTo } from './escalations.js';
import { commandsOf, type Goal } from './goals.js';
import { callGoals } from './routines.js';

export interface Promotions {
  evaluator: Evaluator;
  ways: Way[];
  /** Removals of a member of any rank, the owner included. */
  ejections: Way[];
}

/** The tables that put one user into a tenant, each with its column for that user. */
function membershipsOf({ world }: Stranger): Map<Table, Link> {
  const { ownership, index } = world;
  return new Map(
    index.graph.tables.flatMap((table): [Table, Link][] => {
      const { isMembership, users } = ownership.shapeOf(table);
      const [user, second] = users.filter(({ column }) => ownership.isLookedUpBy(table, column));
      return isMembership && user && !second ? [[table, user]] : [];
    }),
  );
}

/** With more policies than this, they show what a rank is worth, and only functions that write memberships are run. */
const FEW_GOALS = 60;

type Ranks = Map<Variable, string>;

const withRanks = (formula: Formula, ranks: Ranks): Formula =>
  substitute(formula, (atom) => {
    const subject = variablesOf(atom).find((each) => ranks.has(each));
    return subject && withValue(atom, subject, ranks.get(subject) ?? OTHER);
  });

export function promotionsOf(stranger: Stranger): Promotions | undefined {
  const memberships = membershipsOf(stranger);
  if (memberships.size === 0) return undefined;
  const { world, user, entryPoints } = stranger;
  const { ownership, index } = world;
  const evaluator = new Evaluator(world, stranger.evaluator.role, 'member', user.fixedValueOf, memberships);
  const ranked = [...memberships.keys()].filter(
    (table) => evaluator.world.ownership.queriedAttributesOf(table).length > 0,
  );
  const tenants = [...memberships.keys()].flatMap((table) =>
    ownership.shapeOf(table).parents.flatMap(({ target }) => target?.table ?? []),
  );
  const writers = entryPoints.filter((routine) =>
    tablesWrittenBy(routine, world).some((table) => ranked.includes(table)),
  );
  const isTarget = (table: Table): boolean =>
    ranked.includes(table) ||
    tenants.includes(table) ||
    (ownership.shapeOf(table).describesCaller && ownership.isTrusted(table) && ownership.isBelievedAlone(table));
  const sources = writers
    .flatMap((routine) => [...ownership.usage.ofRoutine(routine).reads])
    .filter((table) => !memberships.has(table));
  const isRelevant = (table: Table): boolean =>
    table.schema !== 'auth' && (isTarget(table) || (sources.includes(table) && ownership.isTrusted(table)));
  const steps = findSteps({
    evaluator,
    user,
    entryPoints,
    signUp: [],
    isRelevant,
    noveltyOf: (write, when) => noveltyOf(write, when, isTarget(write.table), memberships, evaluator),
  });
  const removals = ranked.flatMap(
    (table) => world.attempt(table.id, () => removalsFrom(table, writers, evaluator)) ?? [],
  );
  if (steps.length + removals.length === 0) return undefined;

  const goals = index.graph.policies.flatMap((policy) => {
    const table = index.table(`${policy.schema}.${policy.table}`) as Table;
    // A step may have changed the tenant's own row.
    const rows = evaluator.rowsOf(table).filter(({ party }) => party === 'victim' || party === 'shared');
    return commandsOf(policy, table, evaluator).flatMap((command): Goal[] => {
      const when = world.attempt(policy.id, () =>
        any(
          rows.map(({ when, row }) =>
            and(
              when,
              evaluator.admits(table, command, command === 'insert' ? 'check' : 'using', row, { only: policy }),
            ),
          ),
        ),
      );
      const isInTenant = command !== 'insert' || !tenants.includes(table);
      return when && when !== FALSE && isInTenant ? [{ table, command, through: policy, when }] : [];
    });
  });
  const member = { ...stranger, evaluator, steps };
  if (steps.some(({ write }) => write && isTarget(write.table)))
    for (const routine of entryPoints.filter(
      (each) => !world.tooComplex.has(each.id) && (goals.length < FEW_GOALS || writers.includes(each)),
    ))
      goals.push(
        ...(world.attempt(routine.id, () => callGoals(routine, member)) ?? []).filter(({ table }) =>
          world.isOwned(table),
        ),
      );
  const { working, lowest, isRanked } = ranksIn(goals, ranked, member);
  const ways = [...lowest, undefined].flatMap((tested) => {
    const ranks = new Map(tested ? [...working, tested] : working);
    const isAbout = ({ steps: taken }: Way): boolean => {
      const table = taken.at(-1)?.write?.table;
      return (
        table !== undefined && (tested ? table.id === tested[0].table : isTarget(table) && !ranked.includes(table))
      );
    };
    return goals.flatMap(
      (goal) =>
        world.attempt(goal.through.id, () =>
          waysTo(goal, member, (gain) => withRanks(gain, ranks)).ways.filter(isAbout),
        ) ?? [],
    );
  });
  const ejections = removals.flatMap((goal): Way[] => {
    const when = certainly(
      withRanks(
        withoutSteps(user.assume(goal.when)),
        new Map([...working, ...lowest.filter(([each]) => isRanked(each))]),
      ),
    );
    const model = lowest.some(([each]) => each.table === goal.table.id && isRanked(each))
      ? solve(assuming(when, { victim: 'always', stored: 'always' }))
      : undefined;
    return model ? [{ goal, steps: [], when, model }] : [];
  });
  return { evaluator, ways, ejections };
}

function removalsFrom(table: Table, writers: Stranger['entryPoints'], evaluator: Evaluator): Goal[] {
  const victim = evaluator.world.victimRow(table);
  const direct = evaluator.index.policiesFor(table.id, evaluator.role, 'delete').map((policy) => {
    const passes = policy.permissive ? evaluator.admits(table, 'delete', 'using', victim.row, { only: policy }) : FALSE;
    return {
      through: policy,
      when: passes === FALSE ? FALSE : and(passes, deleteDirectly(table, victim, evaluator).write?.when ?? FALSE),
    };
  });
  const called = writers
    .filter(({ id }) => !evaluator.world.tooComplex.has(id))
    .map((routine) => {
      const { writes, action } = callDirectly(routine, evaluator);
      const removes = writes.filter(
        (write) => write.table === table && write.command === 'delete' && write.before?.party === 'victim',
      );
      return { through: routine, call: action, when: any(removes.map(({ when }) => when)) };
    });
  return [...direct, ...called].flatMap((each): Goal[] => {
    const when = unless(each.when, withoutMembership(each.when, table));
    return when === FALSE ? [] : [{ ...each, table, command: 'delete', when }];
  });
}

const withoutMembership = (formula: Formula, table: Table): Formula =>
  substitute(formula, ({ variable }) =>
    variable.label === 'member' && variable.provenance === 'own' && variable.table === table.id ? FALSE : undefined,
  );

const withoutOwnId = (formula: Formula): Formula =>
  assuming(
    substitute(formula, ({ variable, test }) =>
      variable.provenance === 'input' && test.kind === 'is' && test.key === keyOfSide('caller') ? FALSE : undefined,
    ),
    { input: 'ever' },
  );

function noveltyOf(
  write: Write,
  when: Formula,
  isTarget: boolean,
  memberships: ReadonlyMap<Table, Link>,
  evaluator: Evaluator,
): Formula {
  const { table, before, after } = write;
  const { users, parents } = evaluator.world.ownership.shapeOf(table);
  if (!after || when === FALSE) return FALSE;
  const attributes = evaluator.world.ownership.queriedAttributesOf(table);
  const picks = any(
    attributes.map((column) => (isPinned(after.get(column), when, evaluator) ? FALSE : isChosen(after.get(column)))),
  );
  const inTenant = unless(
    and(when, namesSide(after, parents, 'victim', evaluator)),
    namesSide(
      after,
      parents.filter(({ isCompared }) => isCompared),
      'caller',
      evaluator,
    ),
  );
  if (!isTarget)
    return before ? and(inTenant, and(picks, changesAny(write, attributes, evaluator))) : and(inTenant, picks);
  const user = memberships.get(table);
  if (user) {
    // A function that gives a fixed rank to whichever user it is handed. One that only activates the caller is not that.
    const isNamed =
      before && write.bypassesPolicies ? unless(changesAny(write, attributes, evaluator), withoutOwnId(when)) : FALSE;
    // With a key on the pair, a second row is for a second account, which the write then has to allow.
    const isSecond = !before && !write.bypassesPolicies && keysOf(table).some((key) => key.includes(user.column));
    if (
      isSecond &&
      !isPossible(assuming(and(inTenant, isSide(after.get(user.column), 'victim', evaluator)), { granted: FALSE }))
    )
      return FALSE;
    // What lets them write it has to be their place in this table, or else a member of an organization could join no project.
    const isTheirs = and(inTenant, and(or(picks, isNamed), isSide(after.get(user.column), 'caller', evaluator)));
    return before?.party === 'victim' ? FALSE : unless(isTheirs, withoutMembership(isTheirs, table));
  }
  const isTheirs = and(when, namesSide(after, users, 'caller', evaluator));
  const isTenant = [...memberships.keys()].some((each) =>
    evaluator.world.ownership.shapeOf(each).parents.some(({ target }) => target?.table === table),
  );
  // They make themselves the tenant's owner, or give themselves a role that is kept in a table of its own.
  if (isTenant) return before?.party === 'victim' ? isTheirs : FALSE;
  const isAboutUser = parents.length === 0 || evaluator.world.ownership.shapeOf(table).isPerUser;
  return before?.party === 'victim' || !isAboutUser ? FALSE : and(isTheirs, picks);
}

/**
 * For each column of a membership that guards test: its `lowest` value, and the least that is `working`, so that an
 * inactive status does not hide what a role allows.
 */
function ranksIn(
  goals: readonly Goal[],
  tables: readonly Table[],
  { world, user, evaluator }: Stranger,
): { working: Ranks; lowest: [Variable, string][]; isRanked(rank: Variable): boolean } {
  const formulas = goals.map(({ when }) => withoutSteps(user.assume(when)));
  const atoms = formulas.flatMap(atomsOf);
  const working: Ranks = new Map();
  const lowest: [Variable, string][] = [];
  const ranked = new Set<Variable>();
  for (const table of tables) {
    const row = evaluator.initialRows(table).find(({ party }) => party === 'caller')?.row;
    const floor = formulas.filter((formula) => isPossible(withoutMembership(formula, table))).length;
    for (const column of evaluator.world.ownership.queriedAttributesOf(table)) {
      const rank = row?.get(column).cases[0]?.term;
      if (rank?.kind !== 'variable') continue;
      const fallback = defaultOf(table, column, world);
      const named = atoms.flatMap(({ variable, test }) =>
        variable === rank && test.kind === 'is' && isLiteralKey(test.key) ? test.key : [],
      );
      const listed = table.constraints.flatMap(({ columns, expression = '' }) =>
        columns.join() === column ? literalsIn(expression) : [],
      );
      const keys = [
        ...new Set([
          ...(fallback === undefined ? [] : [keyOf(fallback)]),
          ...(rank.labels ?? (listed.length > 0 ? listed : [...named, OTHER])),
        ]),
      ];
      const scores = keys.map(
        (key) => formulas.filter((formula) => isPossible(withRanks(formula, new Map([[rank, key]])))).length,
      );
      const [least, most] = [Math.min(...scores), Math.max(...scores)];
      const useful = scores.filter((score) => score > floor);
      working.set(rank, keys[scores.indexOf(useful.length > 0 ? Math.min(...useful) : least)] ?? OTHER);
      const isDefaultLow = fallback !== undefined && fallback !== null && (scores[0] ?? 0) < most;
      // A column whose default gives all that there is, such as `active`, is no rank.
      if (
        fallback === undefined || fallback === null
          ? rank.isNotNull || named.length > 0 || least === most
          : isDefaultLow || least === most || new Set(useful).size > 1
      )
        lowest.push([rank, keys[isDefaultLow || least === most ? 0 : scores.indexOf(least)] ?? OTHER]);
      if (new Set(useful).size > 1) ranked.add(rank);
    }
  }
  return { working, lowest, isRanked: (rank) => ranked.has(rank) };
}
