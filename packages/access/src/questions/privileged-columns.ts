// Columns of a user's own row that they can write, though the project otherwise leaves them to a privileged path.

import type { Policy, Routine, Table } from '@sbtools/schema';
import type { TableRow } from '../evaluate/frame.js';
import type { Value } from '../evaluate/value.js';
import { and, any, FALSE, type Formula, substitute, unless } from '../logic/formula.js';
import { isPossible } from '../logic/solve.js';
import { isLiteralKey } from '../logic/term.js';
import { callDirectly, insertDirectly, updateDirectly } from '../search/actions.js';
import { defaultOf, literalsIn, OTHER, withoutSteps, withValue } from '../search/assumptions.js';
import { isCallable } from '../search/entry-points.js';
import { changesAny, isChosen, isPinned } from '../search/novelty.js';
import type { Stranger } from '../stranger.js';

export interface PrivilegedColumn {
  role: string;
  table: string;
  column: string;
  /** The id of the policy that lets them write it. */
  policy: string;
  /** Why it looks privileged, as a clause. */
  evidence: string;
  /** The evidence is a trigger that keeps a tally, or only the column's name. */
  isWeak: boolean;
}

const PRIVILEGED_NAME =
  /^(is_)?(approved|verified|admin|super_?admin|staff|premium|paid|banned|credits?|balance|plan|tier|role)(_|$)|_(credits|balance|plan|tier|verified|approved)$/i;

/** For a caller with no rank in any other table. */
const withoutRank = (formula: Formula, table: Table): Formula =>
  substitute(formula, ({ variable, test }) =>
    (variable.provenance === 'own' || variable.provenance === 'granted') &&
    variable.table !== table.id &&
    test.kind === 'is' &&
    isLiteralKey(test.key)
      ? 'always'
      : undefined,
  );

export function privilegedColumnsOf(table: Table, stranger: Stranger): PrivilegedColumn[] {
  const { evaluator, world, user } = stranger;
  const { index, role } = evaluator;
  const { links } = world.ownership.shapeOf(table);
  const own = evaluator.initialRows(table).find(({ party }) => party === 'caller');
  const policies = index.policiesFor(table.id, role, 'update').filter(({ permissive }) => permissive);
  const candidates = table.columns.filter(
    ({ name, type }) =>
      !links.has(name) &&
      !/^(time|date|json|uuid)/.test(type) &&
      (![undefined, null, ''].includes(defaultOf(table, name, world) as null) || /^(bool|numeric|\w*int)/.test(type)),
  );
  if (!own || candidates.length === 0 || policies.length === 0 || !evaluator.isSubjectTo(table, role)) return [];
  const writers = index.graph.functions.filter(
    ({ body, volatility }) => volatility === 'volatile' && body.includes(table.name) && /\bupdate\b/i.test(body),
  );
  const isReviewed = policies.length > 1 && policies.some((policy) => isForReviewers(policy, table, stranger));
  return candidates.flatMap(({ name: column }) => {
    const paths = writers.filter((routine) => world.ownership.usage.ofRoutine(routine).writes.get(table)?.has(column));
    if (paths.length === 0 && !isReviewed && !PRIVILEGED_NAME.test(column)) return [];
    const allowing = policies.flatMap((policy) => {
      const { write } = updateDirectly(table, own, policy, evaluator, [column]);
      const when = write?.after
        ? withoutSteps(user.assume(and(write.when, changesAny(write, [column], evaluator))))
        : FALSE;
      return write?.after && isPossible(when) && !isLimited(write.after.get(column), when, table)
        ? { policy, needsRank: !isPossible(withoutRank(when, table)) }
        : [];
    });
    const way = allowing.find(({ needsRank }) => !needsRank) ?? allowing[0];
    if (!way) return [];
    const found = { role, table: table.id, column, policy: way.policy.id };
    const kinds = paths.map((routine) => kindOfPath(routine, own, column, stranger));
    const strong =
      paths[
        kinds.findIndex((kind) => kind === 'closed' || ((kind === 'ranked' || kind === 'restricted') && !way.needsRank))
      ];
    if (strong && !kinds.includes('open'))
      return [{ ...found, evidence: `otherwise only ${strong.id} sets it`, isWeak: false }];
    if (isReviewed && !way.needsRank && isFixedOnInsert(table, column, stranger))
      return [
        { ...found, evidence: 'a new row has to start with one value, which reviewers then change', isWeak: false },
      ];
    const tally = paths[kinds.indexOf('trigger')];
    if (!PRIVILEGED_NAME.test(column) || way.needsRank || kinds.includes('open')) return [];
    const isSetElsewhere = isReviewed || tally !== undefined;
    return [
      {
        ...found,
        evidence: tally
          ? `otherwise only ${tally.id} sets it`
          : isReviewed
            ? 'another policy is there for those who should'
            : 'its name suggests that it is not theirs to set',
        isWeak: !isSetElsewhere,
      },
    ];
  });
}

/** Whether a policy or a trigger keeps the caller from some values, which the table's own constraints allow. */
function isLimited({ cases }: Value, when: Formula, { constraints }: Table): boolean {
  const chosen = cases.find(({ term }) => term.kind === 'variable' && term.provenance === 'input')?.term;
  if (chosen?.kind !== 'variable') return true;
  const listed = constraints.flatMap(({ columns, expression = '' }) =>
    columns.join() === chosen.column ? literalsIn(expression) : [],
  );
  const keys = chosen.labels ?? (listed.length > 0 ? listed : chosen.isBoolean ? ['true'] : [OTHER]);
  const allowed = keys.filter((key) =>
    isPossible(
      substitute(when, (atom) =>
        atom.variable === chosen && atom.test.kind === 'is' ? withValue(atom, chosen, key) : undefined,
      ),
    ),
  );
  return allowed.length < keys.length;
}

function kindOfPath(
  routine: Routine,
  own: TableRow,
  column: string,
  { evaluator, privileged, user }: Stranger,
): 'open' | 'ranked' | 'restricted' | 'closed' | 'trigger' {
  if (routine.returns === 'trigger') return 'trigger';
  if (!isCallable(routine) || !evaluator.privileges.onFunction(routine)) return 'closed';
  if (routine.security === 'invoker') return 'open';
  const all = callDirectly(routine, evaluator).writes.filter(
    ({ table, columns }) => table === own.row.table && columns.has(column),
  );
  // What buyers take from a seller's row, or what a token unlocks, is still the row's owner's to set.
  const table = own.row.table as Table;
  const { ownership } = evaluator.world;
  const hasToken = ownership.usage
    .columnsOf(table)
    .some(({ name, meetsInput }) => meetsInput && ownership.secrecyOf(table, name));
  if (hasToken || all.some(({ before, columns }) => before?.party === 'victim' && columns.get(column) === '-'))
    return 'open';
  const writes = all.filter(({ before }) => before?.row === own.row);
  // A function that lets them spend a balance does not let them choose it.
  const when = withoutSteps(
    user.assume(
      any(writes.map((write) => (write.columns.get(column) === '=' || isChosenAmount(write) ? write.when : FALSE))),
    ),
  );
  if (!isPossible(when)) {
    const others = callDirectly(routine, privileged).writes.filter(
      (write) => write.table === table && write.columns.has(column),
    );
    const isSpent = others.some(({ columns }) => columns.get(column) !== '=');
    const isForAdmins = others.some(({ before, when }) => before?.party === 'victim' && !user.can(when));
    return isSpent || isForAdmins ? 'restricted' : 'open';
  }
  return isPossible(withoutRank(when, table)) ? 'open' : 'ranked';

  function isChosenAmount({ columns, amounts = [] }: (typeof writes)[number]): boolean {
    return writes.length === 1 && columns.get(column) === '+' && any(amounts.map(isChosen)) !== FALSE;
  }
}

/** A policy that lets someone change rows which are not their own. */
function isForReviewers(policy: Policy, table: Table, { privileged: evaluator, world, user }: Stranger): boolean {
  const passes = (row: TableRow['row']): Formula => withoutSteps(evaluator.clause(policy, 'using', row).passes);
  const inTenant = passes(world.mixedRow(table, world.ownership.shapeOf(table).parents));
  return isPossible(unless(inTenant, withoutRank(user.assume(inTenant), table)));
}

function isFixedOnInsert(table: Table, column: string, { evaluator, user }: Stranger): boolean {
  return evaluator.index.policiesFor(table.id, evaluator.role, 'insert').some((policy) => {
    const write = policy.permissive ? insertDirectly(table, policy, evaluator).write : undefined;
    const when = write ? withoutSteps(user.assume(write.when)) : FALSE;
    return write?.after !== undefined && isPossible(when) && isPinned(write.after.get(column), when, evaluator);
  });
}
