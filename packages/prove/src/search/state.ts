import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { getOrAdd, overlaps } from '../collections.js';
import type { Values } from '../engine/engine.js';
import { APP_METADATA, HEADERS, isWithin, type Slot, USER_METADATA } from '../model/flows.js';
import { type ColumnModel, decides, parentsOf, type TableModel } from '../model/model.js';
import type { Actor } from '../world/actor.js';
import { isMembership } from '../world/build-world.js';
import type { Choice, Knowledge } from '../world/choices.js';
import { ALICE, NINA } from '../world/people.js';
import { literal, type Row, whereOf } from '../world/row.js';

import type { Action, Step } from './action.js';
import { foreignMarks } from './check-reads.js';
import { standingOf, type TableChange, tableChanges } from './check-writes.js';
import type { Client, Result } from './client.js';
import type { EntryPoint } from './entry-points.js';
import type { Premise } from './premises.js';

/** Where a sequence of steps has led. */
export interface State {
  client: Client;
  actor: Actor;
  premise?: Premise;
  steps: Step[];
  learned: Knowledge;
  /** The rows that the steps stored. */
  made: Row[];
  /** The entry points whose answers the last step may have changed. */
  entries: EntryPoint[];
  /** Says what the last step did, so that two steps with one effect are followed once. */
  effect: string;
  isAimed: boolean;
  /** A step put the victim into the caller's own tenant. */
  hasEnrolledVictim?: boolean;
  /** The rows into which the last step copied something of the victim's. */
  copies?: TableChange[];
}

/** Whether a change could matter to a later decision. Another ordinary row among the caller's own cannot. */
function matters(
  { client: { world }, actor, made }: State,
  { table, old, new: current, changed }: TableChange,
): boolean {
  // Each rank in her own tenant is tried as a premise, and having none as a newcomer.
  const isInOwnTenant = (values: Values | undefined): boolean =>
    values === undefined || (standingOf(world, table, values) === 'own' && world.stakeOf(table, values).hasOtherParent);
  if (isMembership(world.model, table) && !table.isPerPerson && isInOwnTenant(old) && isInOwnTenant(current))
    return false;
  if (!current) return table.grantsAccess;
  const isUsed = (column: ColumnModel): boolean => decides(world.model, column);
  if (old) return changed.some(isUsed);
  if (standingOf(world, table, current) !== 'own') return true;
  // A newcomer who makes herself a tenant has come no further than Alice, who starts with one.
  const holder =
    actor.person === NINA && parentsOf(world.model, table).length + Number(table.isTenant) > 0 ? ALICE : actor.person;
  const own = [...world.rows, ...made].find((row) => row.table === table && row.holder === holder);
  if (!own) return table.grantsAccess || !table.isOwned;
  const differs = ({ name, use, family }: ColumnModel): boolean =>
    use === 'link' || family === 'time'
      ? (current.get(name) === null) !== (own.values.get(name) === null)
      : current.get(name) !== own.values.get(name);
  return (table.grantsAccess || table.isTenant) && table.columns.some((column) => isUsed(column) && differs(column));
}

/** The same for any caller who does the same: ids are replaced with whose they are. */
function effectOf({ client: { world }, actor }: State, { table, old, new: current, changed }: TableChange): string {
  const values = current ?? old ?? new Map();
  const shown = ({ name, use, family }: ColumnModel): unknown => {
    const text = values.get(name) ?? null;
    if (text === null || use !== 'link') return family === 'time' && text !== null ? text > '2050' : text;
    const { people, victimParents } = world.stakeOf(table, new Map([[name, text]]));
    return [people.map((person) => (person === actor.person ? 'me' : person.name)), victimParents.length];
  };
  const columns = table.columns.filter(
    (column) => decides(world.model, column) && (column.use === 'link' || changed.includes(column)),
  );
  return JSON.stringify([
    table.id,
    Boolean(old),
    Boolean(current),
    columns.map((column) => [column.name, shown(column)]),
  ]);
}

/** Code finds rows by this column's value, so knowing the value may open something. */
const isLookedUp = ({ world: { model } }: Client, { slot, use }: ColumnModel): boolean =>
  (use === 'content' || use === 'key') &&
  [...model.flows.of(slot).compared].some(
    (other) => !model.columns.has(other) || model.columns.get(other)?.kind === slot,
  );

/** The value of a column in a row that a step stored. A value that the database made up is looked up again in each run. */
function choiceOf(state: State, { step }: Result, table: TableModel, values: Values, { name }: ColumnModel): Choice {
  const text = values.get(name) ?? null;
  const isAimed = standingOf(state.client.world, table, values) !== 'own';
  if (text === null || step.action.sql.includes(literal(text))) return { text, isAimed };
  const earlier = state.client.world.rows
    .filter((row) => row.table === table)
    .flatMap((row) => row.values.get(name) ?? []);
  const links = table.links
    .filter((link) => state.client.world.isId(values.get(link.name) ?? ''))
    .map((link) => link.name);
  const column = `${quoteIdent(name)}::text`;
  const isNew = earlier.length > 0 ? ` and ${column} not in (${earlier.map(literal).join(', ')})` : '';
  const sql = `select max(${column}) from ${qualifiedName(table.table)} where ${whereOf(table, values, links)}${isNew}`;
  return {
    text,
    isAimed,
    capture: {
      sql,
      setting: `sbt.step_${state.steps.length + 1}_value_${table.columns.findIndex((each) => each.name === name) + 1}`,
    },
  };
}

/** The caller knows a new value if she sent it, got it back, or can read it. An id she can guess. */
async function isKnown(
  { client }: State,
  result: Result,
  table: TableModel,
  column: ColumnModel,
  choice: Choice,
): Promise<boolean> {
  const isGuessable = column.use === 'key' && !client.world.model.secretKinds.has(column.slot);
  if (!choice.capture || isGuessable || result.outcome.output.includes(choice.text ?? '')) return true;
  const read = { objectId: table.id, command: 'select', sql: choice.capture.sql, isAimed: false } as const;
  const output = await client.after(
    [],
    [result.step],
    async () => (await client.attempt(result.step.actor, read)).outcome.output,
  );
  return output !== undefined && output.length > 2;
}

export function readBacks({ client, copies = [] }: State): { entry: EntryPoint; action: Action }[] {
  return copies.flatMap(({ table, new: values = new Map() }) => {
    const entry = client.entries.find(({ id }) => id === table.id);
    const links = table.links.filter(({ name }) => client.world.isId(values.get(name) ?? '')).map(({ name }) => name);
    const sql = `select * from ${qualifiedName(table.table)} where ${whereOf(table, values, links)}`;
    return entry
      ? [
          {
            entry,
            action: { objectId: table.id, command: 'select', sql, isAimed: true, isProbe: true, isReadBack: true },
          },
        ]
      : [];
  });
}

/** The state after a step, if the step changed or showed anything that a later one could use. */
export async function stateAfter(
  state: State,
  entry: EntryPoint | undefined,
  result: Result,
): Promise<State | undefined> {
  const { client } = state;
  const { world } = client;
  const { step, outcome } = result;
  if (outcome.error) return undefined;
  const all = tableChanges(world, outcome.changes, entry);
  const changes = all.filter((change) => matters(state, change));
  const learned = new Map<Slot, Choice[]>();
  const learn = ({ slot }: ColumnModel, choice: Choice): void => {
    if (!state.learned.get(slot)?.some(({ text }) => text === choice.text))
      getOrAdd(learned, slot, () => []).push(choice);
  };
  for (const { row, column, token } of foreignMarks(client, result, state.steps))
    if (isLookedUp(client, column) && !world.isId(token))
      learn(column, { text: row.values.get(column.name), isAimed: true });
  for (const { table, new: values } of changes) {
    for (const column of table.columns.filter((each) => values?.get(each.name) && isLookedUp(client, each))) {
      const choice = choiceOf(state, result, table, values ?? new Map(), column);
      if (await isKnown(state, result, table, column, choice)) learn(column, choice);
    }
  }

  const { changesActor, command } = step.action;
  const tables = new Set(changes.flatMap(({ table, old, new: current }) => (old && current ? [] : table.id)));
  const slots = new Set([
    ...learned.keys(),
    ...changes.flatMap(({ old, changed }) =>
      old ? changed.filter((column) => decides(world.model, column)).map(({ slot }) => slot) : [],
    ),
  ]);
  const account = all.findLast(({ table }) => table.table.schema === 'auth')?.new?.get('raw_app_meta_data');
  const chosen = command === 'set headers' ? HEADERS : USER_METADATA;
  const isAffected = ({ usage, table }: EntryPoint): boolean =>
    overlaps(tables, usage.reads) ||
    (overlaps(slots, usage.slots) &&
      !changes.some(
        (change) =>
          change.table === table && !table.grantsAccess && standingOf(world, table, change.new ?? new Map()) === 'own',
      )) ||
    changes.some((change) => change.table === table && table.grantsAccess) ||
    ((changesActor !== undefined || Boolean(account)) &&
      [...usage.slots].some((slot) => isWithin(slot, chosen) || (Boolean(account) && isWithin(slot, APP_METADATA))));
  const entries = client.entries.filter(isAffected);
  const copies = all.filter(({ table, new: values, changed }) => {
    const output = changed.map(({ name }) => values?.get(name)).join(' ');
    const marks = foreignMarks(client, { step, outcome: { ...outcome, output } }, state.steps);
    return (
      values &&
      standingOf(world, table, values) !== 'victim' &&
      marks.some(({ token, row }) => row.table.isOwned && !world.isId(token) && !client.publicMarks.has(token))
    );
  });
  if (entries.length + copies.length === 0) return undefined;

  const actor = { ...step.actor, ...changesActor };
  const holder = actor.person;
  const made = changes.flatMap(({ table, new: values }) =>
    values && holder ? [{ table, holder, values: new Map(values) }] : [],
  );
  const enrols = ({ table, new: values }: TableChange): boolean => {
    const stake = world.stakeOf(table, values ?? new Map());
    return (
      stake.hasOtherParent && stake.victimParents.length === 0 && stake.people.some(({ side }) => side === 'victim')
    );
  };
  return {
    client,
    actor: account ? { ...actor, claims: { ...actor.claims, app_metadata: JSON.parse(account) } } : actor,
    premise: state.premise,
    steps: [...state.steps, step],
    learned: new Map([...state.learned, ...learned]),
    made: [...made, ...state.made],
    copies,
    entries,
    effect: [
      ...new Set(changes.map((change) => effectOf(state, change))),
      ...copies.map(({ table }) => `copy to ${table.id}`),
      command === 'sign up' ? '' : account,
      ...learned.keys(),
      changesActor && command !== 'sign up' ? step.action.sql : '',
    ]
      .sort()
      .join(),
    isAimed: step.action.isAimed || [...learned.values()].flat().some(({ isAimed }) => isAimed),
    hasEnrolledVictim: state.hasEnrolledVictim || changes.some(enrols),
  };
}
