// What a caller can do through the API: write a table, call a function, or sign up.

import { inputArguments, type Policy, type Routine, type Table } from '@sbtools/schema';
import { referencesOf } from '@sbtools/sql/code';
import { invoke } from '../evaluate/calls.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Effects, type TableRow, topFrame, type Write } from '../evaluate/frame.js';
import type { Outcome } from '../evaluate/routines.js';
import { fireTrigger, triggersFor } from '../evaluate/triggers.js';
import { firstOf, type Item, idOf, ifElse, lazyRow, NULL, single, type Value } from '../evaluate/value.js';
import type { World } from '../evaluate/world.js';
import { type Attempt, newRow, writeRow } from '../evaluate/writes.js';
import { and, FALSE, type Formula, is, TRUE } from '../logic/formula.js';
import { keyOf, keyOfSide } from '../logic/term.js';

export type Action =
  | { kind: 'write'; table: Table; command: Write['command']; policy?: Policy }
  | { kind: 'call'; routine: Routine; values: Value[] }
  | { kind: 'sign-up' | 'edit-account'; routine: Routine }
  | { kind: 'read'; table: Table; column: string; through?: string };

export interface Result {
  action: Action;
  /** Those that are committed, with what triggers add. */
  writes: Write[];
}

export interface DirectWrite extends Result {
  /** The statement's own. */
  write?: Write;
}

const ALL_SET = (columns: readonly string[]): Write['columns'] => new Map(columns.map((column) => [column, '=']));

function grantedColumns(table: Table, command: 'insert' | 'update', { privileges, world }: Evaluator): string[] {
  const { links } = world.ownership.shapeOf(table);
  const held = privileges.onRelation(table, command);
  return table.columns
    .filter(
      ({ name, generated }) =>
        held && !generated && links.get(name)?.kind !== 'key' && (held.columns?.includes(name) ?? true),
    )
    .map(({ name }) => name);
}

/** What the caller writes into a column. An id is their own or the victim's, since it has to name a row. */
function chosenValue(
  statement: string,
  table: Table,
  column: string,
  { world }: Evaluator,
  replaces?: readonly object[],
): Value {
  const link = world.ownership.shapeOf(table).links.get(column);
  const chosen = world.variable(`${statement} ${column}`, {
    provenance: 'input',
    ...world.traitsOf(table, column),
    replaces,
    isSelector: link && true,
  });
  if (!link) return single(chosen);
  const ifChosen = (key: string, value: Value): Item => ({ when: is(chosen, key), value });
  const options = [
    ifChosen(keyOfSide('victim'), world.victimId),
    ...(link.isNullable ? [ifChosen(keyOf(null), NULL)] : []),
  ];
  return firstOf([...options, { when: TRUE, value: world.callerId }]);
}

function run(attempt: Attempt, when: Formula, evaluator: Evaluator): DirectWrite {
  const { table, command, only: policy } = attempt;
  const effects = new Effects();
  writeRow(attempt, topFrame(evaluator, effects), when);
  const writes = effects.committed();
  return { action: { kind: 'write', table, command, policy }, writes, write: writes.find(({ trigger }) => !trigger) };
}

/** The caller adds a row of their choosing, which this policy has to pass. */
export const insertDirectly = (table: Table, policy: Policy, evaluator: Evaluator): DirectWrite =>
  evaluator.remember(`insert ${policy.id}`, [], () => {
    const { world } = evaluator;
    const columns = grantedColumns(table, 'insert', evaluator);
    const given = (column: string): Value | undefined => {
      // Storage makes the uploader a file's owner.
      if (table.id === 'storage.objects' && column.startsWith('owner'))
        return evaluator.persona === 'anonymous' ? undefined : world.callerId;
      if (table.id === 'storage.objects' && column === 'path_tokens') return given('name');
      if (world.ownership.shapeOf(table).links.get(column)?.kind === 'key') return world.freshId;
      return columns.includes(column) || table.columns.length === 0
        ? chosenValue(`insert ${table.id}`, table, column, evaluator)
        : undefined;
    };
    const attempt: Attempt = {
      table,
      command: 'insert',
      only: policy,
      proposed: newRow(table, given, topFrame(evaluator, new Effects())),
      columns: ALL_SET(columns),
      isReplaceable: (row) => evaluator.reaches(table, 'delete', row),
    };
    return run(attempt, evaluator.privileges.onRelation(table, 'insert') ? TRUE : FALSE, evaluator);
  });

/** When an update of this row gives the column a new value. */
export const changes = (table: Table, column: string, { row }: TableRow, { world }: Evaluator): Formula =>
  world.flag('input', `changes ${idOf(row)} ${column}`, {
    table: table.id,
    column,
    label: 'changes',
    isSelector: world.ownership.shapeOf(table).links.has(column) || undefined,
  });

/** The links, and the columns that a policy's check may need changed. Trying every column at once would be slow. */
function isAlwaysTried(table: Table, column: string, { world, index, role }: Evaluator): boolean {
  const checks = index
    .policiesFor(table.id, role, 'update')
    .map(({ withCheck }) => (withCheck === undefined ? undefined : index.reader.expression(withCheck)));
  return (
    world.ownership.shapeOf(table).links.has(column) ||
    checks.some((check) => referencesOf(check).columns.includes(column))
  );
}

/** The caller changes the row's links, and the `wanted` columns, as far as they are granted. With `policy`, that one has to pass the new row. */
export const updateDirectly = (
  table: Table,
  before: TableRow,
  policy: Policy | undefined,
  evaluator: Evaluator,
  wanted: readonly string[] = [],
): DirectWrite =>
  evaluator.remember(`update ${idOf(before.row)} ${before.when.id} ${policy?.id} ${wanted}`, [], () => {
    const columns = grantedColumns(table, 'update', evaluator).filter(
      (column) => wanted.includes(column) || isAlwaysTried(table, column, evaluator),
    );
    const sets = (column: string): Formula =>
      columns.includes(column) ? changes(table, column, before, evaluator) : FALSE;
    const proposed = lazyRow({ ...before.row, reads: undefined }, (column) => {
      const old = before.row.get(column);
      const isSet = sets(column);
      if (isSet === FALSE) return old;
      const replaces = old.cases.length === 1 ? old.cases.map(({ term }) => term) : undefined;
      return ifElse(isSet, chosenValue(`update ${idOf(before.row)}`, table, column, evaluator, replaces), old);
    });
    const attempt: Attempt = {
      table,
      command: 'update',
      only: policy,
      before,
      proposed,
      columns: ALL_SET(columns),
      sets,
    };
    return run(attempt, and(before.when, evaluator.reaches(table, 'update', before.row)), evaluator);
  });

export const deleteDirectly = (table: Table, before: TableRow, evaluator: Evaluator): DirectWrite =>
  evaluator.remember(`delete ${idOf(before.row)}`, [], () =>
    run(
      { table, command: 'delete', before, columns: new Map() },
      and(before.when, evaluator.reaches(table, 'delete', before.row)),
      evaluator,
    ),
  );

export interface Called extends Result, Outcome {
  action: Extract<Action, { kind: 'call' }>;
}

/**
 * The caller chooses every argument. Calls share their variables by position, so that helpers are run once, unless
 * `isStep`: a call that others build on needs its own.
 */
export const callDirectly = (routine: Routine, evaluator: Evaluator, isStep = false): Called =>
  evaluator.remember(`rpc ${routine.id} ${isStep}`, [], () => {
    const { world, index, role } = evaluator;
    const mayRunSql = /\bexecute\b/i.test(routine.body);
    const values = inputArguments(routine.args).map(({ name, type }, at) => {
      const interpolatedArgument =
        mayRunSql && /^(text|varchar|name|jsonb?|bpchar)/.test(type) ? (name ?? `$${at + 1}`) : undefined;
      const labels = index.enumLabels(type);
      const key = `argument ${isStep ? routine.id : ''} ${at} ${interpolatedArgument} ${labels && type}`;
      return single(world.variable(key, { provenance: 'input', interpolatedArgument, labels, isSelector: true }));
    });
    const outcome = invoke(routine, values, { evaluator, effects: new Effects(), invoker: role, trigger: undefined });
    return { ...outcome, action: { kind: 'call', routine, values }, writes: outcome.effects.committed() };
  });

/** Where to report that the triggers on `auth.users` could not be followed. */
export const accountTriggerOf = ({ index }: World): string => index.triggers('auth.users')[0]?.function ?? 'auth.users';

/** What the triggers on `auth.users` write when an account is made, or when its user edits their metadata. */
export function accountTriggers(command: 'insert' | 'update', evaluator: Evaluator): Result[] {
  const { world, index } = evaluator;
  const table = index.table('auth.users');
  if (!table) return [];
  const account = world.callerRow(table);
  const old = world.stored('old metadata');
  const before = {
    ...account,
    row: { ...account.row, get: (column: string) => (column === 'raw_user_meta_data' ? old : account.row.get(column)) },
  };
  const attempt: Attempt = {
    table,
    command,
    before: command === 'update' ? before : undefined,
    columns: ALL_SET(['raw_user_meta_data']),
  };
  const effects = new Effects();
  const frame = topFrame(evaluator, effects, 'supabase_auth_admin');
  for (const timing of ['before', 'after'] as const)
    for (const trigger of triggersFor(attempt, timing, evaluator))
      fireTrigger(trigger, attempt, account.row, frame, TRUE);
  const writes = effects.committed();
  return [...new Set(writes.flatMap(({ trigger }) => trigger ?? []))].map((routine) => ({
    action: { kind: command === 'insert' ? 'sign-up' : 'edit-account', routine },
    writes: writes.filter(({ trigger }) => trigger === routine),
  }));
}
