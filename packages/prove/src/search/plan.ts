import { BOB, DAVE, MALLORY, NINA } from '../world/people.js';
import { type Action, causeOf, type Step } from './action.js';
import type { EntryPoint } from './entry-points.js';
import type { Premise } from './premises.js';
import { readBacks, type State } from './state.js';

/** How many inserts, or calls with the caller's own values, are tried again on one object after an earlier step. */
const MAX_LATER_ALIKE = 4;

/** At the start everything is tried. Later it is the probes, and whatever could lead further. */
function select(
  { client, steps, premise, actor, made, hasEnrolledVictim }: State,
  entry: EntryPoint,
  all: Action[],
  hiddenStates: readonly Premise[],
): Action[] {
  const isFirst = steps.length === 0 && !premise && actor.person !== NINA;
  const actions = isFirst && actor.person !== MALLORY ? all : all.filter(({ isHopeless }) => !isHopeless);
  const { table, usage } = entry;
  const { tables } = client.world.model;
  const written = table
    ? [table]
    : [...usage.writes, ...(entry.view ? usage.reads : [])].flatMap((id) => tables.get(id) ?? []);
  const isLever = written.some((each) => each.grantsAccess || each.isTenant || made.some((row) => row.table === each));
  if (actor.person === MALLORY)
    return actions.filter(({ command }) => isLever || (command === 'insert' && steps.length === 0));
  if (isFirst || (isLever && premise?.row.holder !== BOB && !(hasEnrolledVictim && table))) return actions;
  if (entry.routine)
    return actions.filter(({ isAimed }, index) => isAimed || (index < MAX_LATER_ALIKE && causeOf(steps)));
  const isWanted = ({ command, isAimed, sql }: Action): boolean =>
    command === 'insert' && isAimed && (premise?.row.holder !== BOB || sql.includes(BOB.id));
  const inserts = actions.filter(isWanted).slice(0, MAX_LATER_ALIKE);
  const probes = actions.filter((action) => action.isProbe || inserts.includes(action));
  const read = causeOf(steps) && probes.find(({ command }) => command === 'select');
  const states = hiddenStates.filter(({ row, column }) => row.table === table && usage.slots.has(column?.slot ?? ''));
  return read ? [...probes, ...states.map(({ sql }) => ({ ...read, before: sql }))] : probes;
}

/** What to try in a state. `hiddenStates` are those of the victim's rows that an earlier step may have opened. */
export function planFor(state: State, hiddenStates: readonly Premise[]): (Step & { entry: EntryPoint })[] {
  const { client, actor, entries, learned, made, steps } = state;
  const caller = client.caller(actor.person, learned, made);
  const own = entries.flatMap((entry) =>
    select(state, entry, entry.actions(caller), hiddenStates).map((action) => ({ entry, action, actor })),
  );
  // An invitation that a member writes needs someone else to accept it.
  const accepting = actor.person === MALLORY && learned.size > 0 ? entries.filter(({ routine }) => routine) : [];
  const planned = [
    ...own,
    ...accepting.flatMap((entry) =>
      entry.actions(client.caller(DAVE, learned)).map((action) => ({ entry, action, actor: client.actor(DAVE) })),
    ),
    ...readBacks(state).map((each) => ({ ...each, actor })),
  ];
  const isProbe = ({ action }: Step): number => Number(action.isProbe ?? false);
  return causeOf(steps) ? planned.sort((left, right) => isProbe(right) - isProbe(left)) : planned;
}
