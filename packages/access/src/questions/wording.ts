// Steps, in the words that findings use.

import { inputArguments } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import { listed } from '@sbtools/sdk/wording';
import type { Write } from '../evaluate/frame.js';
import type { Value } from '../evaluate/value.js';
import type { World } from '../evaluate/world.js';
import { holdsIn, type Model } from '../logic/solve.js';
import { isLiteralKey, isNullKey, keyOfSide, type Side, type Variable } from '../logic/term.js';
import type { Action } from '../search/actions.js';
import type { Goal } from './goals.js';

const SIDES: Record<Side, string> = { caller: 'their own id', victim: "someone else's id", fresh: 'a new id' };

const HOLDS = 'a value that holds ';

const literal = (text: string): string => (/^(true|false|-?\d+)$/.test(text) ? text : `'${text}'`);

function chosenFor(variable: Variable, model: Model): string | undefined {
  const atoms = [...model].filter(
    (atom) => atom.variable === variable || (atom.test.kind === 'same' && atom.test.other === variable),
  );
  for (const { test, variable: subject } of atoms) {
    if (test.kind === 'is' && isNullKey(test.key)) return 'NULL';
    if (test.kind === 'is' && isLiteralKey(test.key)) return literal(test.key);
    if (test.kind === 'is') return Object.entries(SIDES).find(([side]) => keyOfSide(side as Side) === test.key)?.[1];
    if (test.kind === 'below') return variable.parent ? undefined : `a number below ${test.bound}`;
    const other = subject === variable ? test.other : subject;
    if (other.column !== undefined && other.provenance !== 'input') return `a row's ${other.column}`;
  }
  const parts = [...(variable.children?.values() ?? [])]
    .flatMap((child) => chosenFor(child, model) ?? [])
    .filter((part) => part !== 'NULL' && part !== 'true');
  return parts.length > 0 ? `${HOLDS}${listed([...new Set(parts.map((part) => part.replace(HOLDS, '')))])}` : undefined;
}

/** Undefined where the way in does not depend on the value. */
export function valueIn(value: Value, model: Model): string | undefined {
  const term = value.cases.find(({ when }) => holdsIn(model, when))?.term;
  if (term?.kind === 'constant') return term.value === null ? undefined : literal(String(term.value));
  if (term?.kind !== 'variable') return undefined;
  return term.side ? SIDES[term.side] : term.provenance === 'input' ? chosenFor(term, model) : undefined;
}

const withValues = (pairs: [name: string, value: string | undefined][]): string => {
  const known = pairs
    .filter(([, value]) => value !== undefined && value !== SIDES.fresh)
    .map(([name, value]) => `${name} = ${value}`);
  return known.length > 0 ? ` with ${listed(known)}` : '';
};

/** The columns of a write that the way in depends on, and what they hold. */
export function columnsIn({ table, before, after }: Write, model: Model, { ownership }: World): [string, string][] {
  const { links } = ownership.shapeOf(table);
  return table.columns.flatMap(({ name }): [string, string][] => {
    const matters = links.has(name) ? links.get(name)?.isCompared : ownership.isMentioned(table, name);
    const value = after && matters ? valueIn(after.get(name), model) : undefined;
    return value === undefined || value === 'NULL' || (before && value === valueIn(before.row.get(name), model))
      ? []
      : [[name, value]];
  });
}

export function describeWrite(write: Write, model: Model, world: World): string {
  const { table, command, before } = write;
  const values = withValues(columnsIn(write, model, world));
  if (table.id === 'auth.users' && before?.party === 'caller') return 'write their choice into their app_metadata';
  if (command === 'insert') return `add a row to ${table.id}${values}`;
  const whose = before?.party === 'new' ? 'that' : before?.party === 'caller' ? 'their own' : "someone else's";
  return `${command} ${whose} row of ${table.id}${values}`;
}

/** What the caller does, as a phrase that can follow "can". */
export function describeAction(action: Action, write: Write | undefined, model: Model, world: World): string {
  const effects = write && describeWrite(write, model, world);
  if (action.kind === 'read')
    return `read ${action.column} of ${action.table.id}${action.through ? ` through ${action.through}` : ''}`;
  if (action.kind === 'write') {
    const statement = `${action.command === 'insert' ? 'add a row to' : `${action.command} a row of`} ${action.table.id}`;
    const what = !write
      ? statement
      : write.trigger
        ? `${statement}, whose trigger will ${effects}`
        : (effects ?? statement);
    return action.policy ? `${what} (allowed by "${action.policy.name}")` : what;
  }
  if (action.kind !== 'call')
    return `${action.kind === 'sign-up' ? 'sign up with' : 'put into their account'} user_metadata that makes ${action.routine.id} ${effects}`;
  const names = inputArguments(action.routine.args).map(({ name }, at) => name ?? `$${at + 1}`);
  const call = `call ${action.routine.id}${withValues(action.values.map((value, at) => [names[at] ?? '', valueIn(value, model)]))}`;
  return write ? `${call}, which will ${effects}` : call;
}

export const VERBS: Record<Command, string> = { select: 'read', insert: 'add', update: 'change', delete: 'delete' };

/** The last step of a way in. */
export function describeGoal({ table, command, placement, through, call }: Goal, model: Model, world: World): string {
  const deed = placement
    ? describeWrite(placement.write, model, world)
    : `${VERBS[command]} ${command === 'insert' ? 'rows to' : world.isOwned(table) ? "other people's rows of" : 'the rows of'} ${table.id}`;
  if (call)
    return `${describeAction(call, undefined, model, world)}${call.kind === 'call' ? ' to' : `, so that ${through.id} will`} ${deed}`;
  return 'permissive' in through ? `${deed} (allowed by "${through.name}")` : `${deed} through ${through.id}`;
}
