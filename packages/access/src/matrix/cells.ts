import type { Routine, Table, View } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import { type AccessCell, listed } from '@sbtools/sdk';
import { asksForCaller } from '../asks-for-caller.js';
import type { Audit } from '../audit.js';
import { any, FALSE, type Formula, unless, withinBudget } from '../logic/formula.js';
import { isPossible } from '../logic/solve.js';
import type { Link } from '../ownership/ownership.js';
import { insertDirectly } from '../search/actions.js';
import { assuming, certainly, withoutSteps } from '../search/assumptions.js';
import { BUDGET } from '../search/budget.js';
import { rowsThrough } from '../search/view-reads.js';
import type { Caller } from '../stranger.js';

export type Checked = Pick<AccessCell, 'level' | 'reason' | 'reachesOthers' | 'rows'>;
type Rows = NonNullable<AccessCell['rows']>[number];

export const NO_PRIVILEGE: Checked = {
  level: 'none',
  reachesOthers: false,
  rows: [],
  reason: 'The role holds no privilege for this.',
};

const everyRow = (reason: string): Checked => ({ level: 'all', reachesOthers: true, rows: ['all'], reason });

const REASONS: Record<Exclude<Rows, 'all'>, string> = {
  own: "the caller's own rows",
  tenant: "the rows of the caller's tenants, or of what they own or are let into",
  admins: "other people's rows, for a caller with a privileged role",
  public: 'rows that are marked as public',
  others: "rows that are not the caller's, with no privilege needed",
  undecided: 'whatever a guard allows that sbt cannot decide',
};

function checked(rows: Exclude<Rows, 'all'>[], more = ''): Checked {
  const isOwn = rows.every((each) => each === 'own' || each === 'tenant');
  return {
    level: rows.length === 0 ? 'none' : isOwn ? 'own' : 'conditional',
    reachesOthers: rows.includes('public') || rows.includes('others'),
    rows,
    reason:
      rows.length === 0
        ? 'No policy holds for this role.'
        : `Policies give ${listed(rows.map((each) => REASONS[each]))}.${more}`,
  };
}

export function checkTable(audit: Audit, table: Table, command: Command, caller: Caller): Checked {
  if (!caller.privileges.isSubjectTo(table)) return everyRow('Row-level security does not apply.');
  const { exposures, index } = audit;
  const { privileged: evaluator, world, user } = audit.strangerOf(caller, table);
  const policies = index.policiesFor(table.id, caller.role, command).map(({ id }) => id);
  const direct = policies
    .flatMap((id) => exposures.policies[id] ?? [])
    .filter((each) => each.role === caller.role && each.command === command);
  if (
    direct.some(
      ({ extent, cause, placement }) =>
        extent === 'every' &&
        cause === 'anyone' &&
        placement?.kind !== 'planted' &&
        (command === 'insert' || !placement),
    )
  )
    return everyRow('A policy holds for every row.');
  const escalation = exposures.escalations.find(
    ({ role, harms }) =>
      role === caller.role && harms.some((harm) => harm.command === command && policies.includes(harm.through)),
  );
  const isPublic = ({ extent, cause }: (typeof direct)[number]): boolean =>
    command === 'select' && cause === 'anyone' && (extent === 'marked' || extent === 'unmarked');
  const { links, users } = audit.shapeOf(table);
  const kinds = withinBudget(BUDGET, (): Record<Exclude<Rows, 'all'>, boolean> => {
    const passes = (own: readonly Link[]): Formula =>
      withoutSteps(evaluator.reaches(table, command, world.mixedRow(table, own)));
    const [others, parents] = [passes([]), [...links.values()].filter((link) => !users.includes(link))];
    const adds = (own: readonly Link[], base: Formula): boolean =>
      own.length > 0 && isPossible(certainly(unless(passes(own), base)));
    const isTenants =
      adds(parents, others) || (adds([...users, ...parents], any([passes(users), others])) && parents.length > 0);
    return {
      own: adds(users, any([others, parents.length > 0 ? passes(parents) : others])),
      tenant: isTenants,
      admins: isPossible(
        certainly(
          unless(others, assuming(user.assume(others), { presence: world.isOwned(table) ? undefined : 'always' })),
        ),
      ),
      public: direct.some(isPublic),
      others: escalation !== undefined || !direct.every(isPublic),
      undecided: exposures.undecided.some(({ objectId }) => policies.includes(objectId)),
    };
  });
  const rows = kinds
    ? (Object.keys(kinds) as (keyof typeof kinds)[]).filter((kind) => kinds[kind])
    : ['undecided' as const];
  // An insert that must leave the row in nobody's name passes neither as the caller's nor as the victim's.
  if (rows.length === 0 && command === 'insert' && policies.length > 0 && acceptsSomeRow(audit, table, caller))
    return { level: 'conditional', reachesOthers: false, rows: ['own'], reason: "Not in someone else's name." };
  return checked(rows, escalation ? ` A stranger can first ${escalation.steps[0]}.` : '');
}

function acceptsSomeRow(audit: Audit, table: Table, caller: Caller): boolean {
  const { evaluator, user } = audit.strangerOf(caller, table);
  const policies = audit.index.policiesFor(table.id, caller.role, 'insert').filter(({ permissive }) => permissive);
  return (
    withinBudget(BUDGET, () =>
      user.can(any(policies.flatMap((policy) => insertDirectly(table, policy, evaluator).write?.when ?? []))),
    ) ?? true
  );
}

const bypassedBy = ({ exposures }: Audit, { id }: View | Routine, { role }: Caller): string[] => [
  ...new Set((exposures.bypasses[id] ?? []).flatMap((each) => (each.role === role ? each.table : []))),
];

export function checkView(audit: Audit, view: View, caller: Caller): Checked {
  if (view.materialized) return everyRow('A materialized view has no row-level security.');
  const tables = bypassedBy(audit, view, caller);
  if (tables.length > 0) return everyRow(`It reads ${listed(tables)} with its owner's rights.`);
  const { privileged: evaluator, user } = audit.strangerOf(caller);
  const rows = withinBudget(BUDGET, (): Exclude<Rows, 'all'>[] => {
    const given = withoutSteps(any(rowsThrough(view, evaluator).map(({ when }) => when)));
    if (user.can(assuming(given, { presence: FALSE }))) return ['public'];
    return user.can(given) ? ['own'] : isPossible(given) ? ['admins'] : [];
  });
  return { ...checked(rows ?? ['undecided']), reason: 'It gives what its query gives this caller.' };
}

export function checkRoutine(audit: Audit, routine: Routine, caller: Caller): Checked {
  const tables = bypassedBy(audit, routine, caller);
  if (tables.length > 0)
    return {
      ...everyRow(`It reaches other people's rows of ${listed(tables)} with its owner's rights.`),
      rows: ['others'],
    };
  const reason =
    routine.security === 'invoker'
      ? "It runs with the caller's rights, so policies apply."
      : asksForCaller(audit, routine)
        ? "It runs with its owner's rights, and checks the caller."
        : "It runs with its owner's rights, and hands over no protected row.";
  return { level: 'conditional', reachesOthers: false, reason };
}
