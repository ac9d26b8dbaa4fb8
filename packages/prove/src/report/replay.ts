import { qualifiedName } from '@sbtools/schema';
import { FILES, USERS } from '../model/catalog.js';
import { SESSION_USER } from '../model/flows.js';
import type { Model } from '../model/model.js';
import { type Step, statementOf } from '../search/action.js';
import { tableChanges } from '../search/check-writes.js';
import type { Path } from '../search/hit.js';
import { BOB } from '../world/people.js';
import type { World } from '../world/world.js';
import { describeStep } from './wording.js';

/** The tables that decide how some steps go, and their parents. */
function tablesBehind({ tables, catalog }: Model, { client, steps, hit, premise }: Path): Set<string> {
  const entries = client.entries.filter(({ id }) => steps.some(({ action }) => action.objectId === id));
  const usages = [
    ...entries.map(({ usage }) => usage),
    ...(tables.has(USERS) && steps.some(({ action }) => action.objectId === USERS) ? [tables.get(USERS)?.usage] : []),
  ];
  const ids = new Set([
    hit.tableId,
    premise?.row.table.id ?? hit.tableId,
    ...entries.map(({ id }) => id),
    ...usages.flatMap((usage) => [...(usage?.reads ?? []), ...(usage?.writes ?? [])]),
  ]);
  for (const id of ids) {
    ids.add(catalog.rootOf(id));
    for (const { references } of tables.get(id)?.table.constraints ?? []) if (references) ids.add(references.table);
  }
  return ids;
}

export const logoutSql = ({ model }: World): string =>
  model.usedSlots.has(SESSION_USER) ? 'reset session authorization' : 'reset role';

/** Each step's statements, with the changes of role between them. */
export function stepsSql(world: World, steps: readonly Step[]): string[][] {
  let signedIn: string | undefined;
  return steps.map((step) => {
    const { before, login, sql } = statementOf(world, step);
    const isSameSession = !before && login === signedIn;
    const logout = signedIn !== undefined && !isSameSession ? [logoutSql(world)] : [];
    signedIn = login;
    return [...logout, ...(before ? [before] : []), ...(login && !isSameSession ? [login] : []), sql];
  });
}

/** Runs a path on the database without the world's rows. */
async function works(world: World, setup: readonly string[], { client, steps, hit, premise }: Path): Promise<boolean> {
  const last = steps.at(-1);
  const entry = client.entries.find(({ id }) => id === last?.action.objectId);
  const outcome =
    last &&
    (await client.after([[...setup, premise?.sql ?? ''].join(';\n')], steps.slice(0, -1), () =>
      world.engine.attempt(statementOf(world, last)),
    ));
  if (hit.command === 'select')
    return (
      Boolean(outcome?.output) && (hit.tokens ?? []).every((token) => outcome?.output.toLowerCase().includes(token))
    );
  return tableChanges(world, outcome?.changes ?? [], entry).some(({ table }) => table.id === hit.tableId);
}

/** A script for a path, with the rows of the tables that it depends on. */
export const replaySql = (world: World, path: Path): string =>
  scriptOf(world, world.setupSql(tablesBehind(world.model, path)), path);

/** The same with as few rows as it is seen to work with. The world must have been undone. */
export async function checkedReplaySql(world: World, path: Path): Promise<string> {
  const { steps } = path;
  const tables = tablesBehind(world.model, path);
  const people = new Set([BOB, ...steps.map(({ actor }) => actor.person)]);
  const isNamed = (id: string): boolean =>
    steps.some(({ action }) => action.sql.includes(id)) ||
    world.rows.some(
      (row) => tables.has(row.table.id) && people.has(row.holder) && [...row.values.values()].includes(id),
    );
  const candidates = [
    world.setupSql(tables, (holder) => holder.side === 'nobody' || people.has(holder) || isNamed(holder.id)),
    world.setupSql(tables),
  ];
  for (const setup of candidates) if (await works(world, setup, path)) return scriptOf(world, setup, path);
  return scriptOf(world, world.setupSql(), path);
}

function scriptOf(world: World, setup: readonly string[], { steps, premise, hit }: Path): string {
  const target = world.model.tables.get(hit.tableId)?.table;
  const isHidden = steps.at(-1)?.action.command === 'call' && hit.command !== 'select' && target && target.id !== FILES;
  const lines = (statements: readonly string[]): string[] => statements.map((statement) => `${statement};`);
  return [
    'begin;',
    "-- The rows to start from. Bob's are the ones to reach.",
    ...lines(setup),
    ...(premise ? [`-- ${premise.text.replace(/\s+/g, ' ')}.`, `${premise.sql};`] : []),
    ...stepsSql(world, steps).flatMap((statements, index) => [
      `-- ${index + 1}. ${describeStep(steps[index] as Step).replace(/\s+/g, ' ')}`,
      ...lines(statements),
    ]),
    ...(isHidden
      ? ['-- What that changed.', ...lines([logoutSql(world), `select * from ${qualifiedName(target)}`])]
      : []),
    'rollback;',
  ].join('\n');
}
