// What a function hands over or changes with its owner's rights, and how much that matters.

import { type Audit, callersOf, type Exposure, executorsOf, rolesOf } from '@sbtools/access';
import type { Routine } from '@sbtools/schema';
import { deedsOf, summaryOf } from '../exposure-report.js';
import { advice, hideFunction, isCalledByPolicy } from '../remedies.js';
import type { Report } from '../rule.js';

/** `trivial` gives away no more than an id, or the one value that a policy's helper has to return. */
type Weight = 'serious' | 'minor' | 'trivial';

function weightOf({ table: id, command, columns = [], isMinor }: Exposure, routine: Routine, audit: Audit): Weight {
  const table = audit.index.table(id);
  if (command !== 'select' || !table) return isMinor ? 'minor' : 'serious';
  const { links } = audit.shapeOf(table);
  const isId = (column: string): boolean =>
    links.has(column) &&
    !/^(email|phone|name)$/.test(column) &&
    table.columns.some(({ name, type }) => name === column && !/^(text|varchar|citext)/.test(type));
  if (columns.every(isId)) return 'trivial';
  if (
    columns.length === 1 &&
    columns[0] !== '*' &&
    !routine.returnsSet &&
    audit.ownershipOf(table).isMentioned(table, columns[0] ?? '') &&
    table.schema !== 'auth' &&
    isCalledByPolicy(routine, audit)
  )
    return 'trivial';
  if (columns.every((column) => column === '' || isId(column))) return 'minor';
  return links.size > 0 || columns.some((column) => audit.ownershipOf(table).secrecyOf(table, column) === 'secret')
    ? 'serious'
    : 'minor';
}

function causeOf(found: readonly Exposure[], routine: Routine, audit: Audit): string {
  const causes = found.map(({ cause }) => cause);
  const callers = callersOf(audit, found);
  if (callers.every(({ isAnonymous }) => isAnonymous) && callers.length < executorsOf(audit, routine).length)
    return 'Its check of the caller comes out NULL when there is none, and lets them through.';
  if (causes.includes('anyone')) return 'Nothing ties those rows to the caller.';
  if (causes.includes('metadata')) return 'Its check believes user_metadata, which users write themselves.';
  if (causes.includes('unset'))
    return `Its check passes while ${found.find(({ cause }) => cause === 'unset')?.setting} is not set.`;
  return causes.includes('new-user')
    ? 'Its check comes out NULL for a user who has only just signed up, and lets them through.'
    : 'It checks the caller, but not that those rows belong to them or to their tenant.';
}

export interface Bypass {
  weight: Weight;
  /** The way is certain, served and does real harm. */
  isError: boolean;
  report: Report;
}

export function bypassOf(routine: Routine, audit: Audit): Bypass | undefined {
  const all = audit.exposures.bypasses[routine.id] ?? [];
  const weight = (['serious', 'minor', 'trivial'] as const).find((each) =>
    all.some((exposure) => weightOf(exposure, routine, audit) === each),
  );
  if (!weight) return undefined;
  const found = all.filter((exposure) => weightOf(exposure, routine, audit) === weight);
  const callers = callersOf(audit, found);
  const { who, ...summary } = summaryOf(found, audit);
  const isTrigger = routine.returns === 'trigger';
  // The database may have what the migrations lack, so a call that would fail is still worth a warning.
  const fault = audit.exposures.faults[routine.id];
  const rights =
    routine.security === 'definer' ? "has its owner's rights" : "reaches something with its owner's rights";
  const message = isTrigger
    ? `${who} can ${found[0]?.step}. The trigger ${rights}, and nothing ties those rows to the caller.`
    : `${who} can call ${routine.id}, which ${rights}, to ${deedsOf(found)}. ${causeOf(found, routine, audit)}`;
  const report: Report = {
    object: routine,
    ...summary,
    category: fault || weight === 'trivial' ? 'hardening' : 'exposure',
    variant: rolesOf(callers).join(),
    message: fault ? `${message} As the migrations stand it may fail first, because ${fault}.` : message,
    ...(isTrigger
      ? advice('Have the trigger, or a policy on its table, check whose row it changes')
      : hideFunction(routine, callers, audit)),
  };
  return {
    weight,
    report,
    isError: weight === 'serious' && !fault && (isTrigger || audit.index.serves(routine.schema)),
  };
}
